pcfc_library(stack
  SOURCES compile.cpp heat.cpp print.cpp verify.cpp
  USES lrec)
