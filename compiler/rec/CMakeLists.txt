pcfc_library(rec
  SOURCES
    activation.cpp
    cycles.cpp
    evaluate.cpp
    parse.cpp
    prelude.cpp
    read.cpp
    resolve.cpp
    signs.cpp
    strictness.cpp
    terms.cpp
    to_pcf.cpp
  USES pcf)
