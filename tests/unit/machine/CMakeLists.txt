pcfc_unit_test(machine SOURCES lower_test.cpp USES machine semantics pcfc_test_generator)
