pcfc_library(lrec
  SOURCES
    names.cpp
    print.cpp
    program.cpp
    traverse.cpp
    type.cpp
    verify.cpp
  USES support)
