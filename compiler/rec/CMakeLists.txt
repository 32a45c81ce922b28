pcfc_library(rec
  SOURCES
    activation.cpp
    evaluate.cpp
    groups.cpp
    parse.cpp
    prelude.cpp
    read.cpp
    resolve.cpp
    signs.cpp
    strictness.cpp
    to_pcf.cpp
  USES pcf)
