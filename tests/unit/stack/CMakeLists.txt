pcfc_unit_test(stack SOURCES verify_test.cpp USES stack semantics)
