pcfc_unit_test(system SOURCES deep_stack_test.cpp USES system)
