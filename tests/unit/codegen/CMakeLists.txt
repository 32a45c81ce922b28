pcfc_unit_test(codegen SOURCES codegen_test.cpp USES codegen semantics)
