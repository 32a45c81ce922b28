pcfc_library(stack
  SOURCES compile.cpp print.cpp
  USES lrec)
