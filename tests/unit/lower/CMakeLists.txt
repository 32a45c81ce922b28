pcfc_unit_test(lower SOURCES lower_test.cpp USES lower semantics generator)
