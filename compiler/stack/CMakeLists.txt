pcfc_library(stack
  SOURCES compile.cpp print.cpp verify.cpp
  USES lrec)
