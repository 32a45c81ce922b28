pcfc_library(translate
  SOURCES
    bindings.cpp
    computations.cpp
    instances.cpp
    sequence_items.cpp
    sequence_terms.cpp
    terms.cpp
    translate.cpp
  USES pcf lrec)
