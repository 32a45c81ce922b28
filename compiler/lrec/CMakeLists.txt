pcfc_library(lrec
  SOURCES
    linearize.cpp
    names.cpp
    print.cpp
    program.cpp
    traverse.cpp
    type.cpp
    verify.cpp
  USES support)
