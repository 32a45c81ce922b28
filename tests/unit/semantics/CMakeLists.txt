pcfc_unit_test(semantics
  SOURCES engines_test.cpp theorems_test.cpp translation_test.cpp
  USES semantics translate optimize generator)
