pcfc_unit_test(translate SOURCES linearize_test.cpp translate_test.cpp USES translate)
