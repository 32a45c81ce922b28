pcfc_library(translate
  SOURCES
    bindings.cpp
    instances.cpp
    terms.cpp
    translate.cpp
  USES pcf lrec)
