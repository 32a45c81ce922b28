pcfc_unit_test(fold_encodings
  SOURCES fold_encodings_test.cpp
  USES optimize semantics pcfc_test_generator)
