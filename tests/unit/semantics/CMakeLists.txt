pcfc_library(test_generator SOURCES generator.cpp USES lrec)
target_include_directories(pcfc_test_generator PRIVATE "${PROJECT_SOURCE_DIR}/tests")

pcfc_unit_test(semantics
  SOURCES engines_test.cpp theorems_test.cpp translation_test.cpp
  USES semantics translate optimize pcfc_test_generator)
