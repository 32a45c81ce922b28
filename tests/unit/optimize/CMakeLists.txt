pcfc_unit_test(optimize
  SOURCES fold_encodings_test.cpp optimize_test.cpp
  USES optimize semantics generator)
