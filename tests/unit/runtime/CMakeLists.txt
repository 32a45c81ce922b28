pcfc_unit_test(runtime SOURCES limits_test.cpp runtime_test.cpp USES pcf_runtime PkgConfig::gmpxx)
