pcfc_library(rec
  SOURCES
    activation.cpp
    evaluate.cpp
    parse.cpp
    read.cpp
    resolve.cpp
    strictness.cpp
    to_pcf.cpp
  USES pcf)
