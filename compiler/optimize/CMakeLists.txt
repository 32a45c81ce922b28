pcfc_library(optimize
  SOURCES
    fold_encodings.cpp
    fold_encodings_matcher.cpp
  USES lrec)
