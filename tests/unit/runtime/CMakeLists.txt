pcfc_unit_test(runtime SOURCES runtime_test.cpp USES pcf_runtime)
