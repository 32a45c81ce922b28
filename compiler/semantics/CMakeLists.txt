pcfc_library(semantics
  SOURCES
    derived.cpp
    evaluate.cpp
    load.cpp
    machine.cpp
    natural.cpp
    reduce.cpp
    show.cpp
    term.cpp
  USES lrec)
