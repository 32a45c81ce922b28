pcfc_unit_test(plain SOURCES plain_test.cpp USES plain semantics)
