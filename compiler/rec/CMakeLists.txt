pcfc_library(rec
  SOURCES
    engine.cpp
    parse.cpp
    read.cpp
    readback.cpp
    resolve.cpp
    strictness.cpp
    to_pcf.cpp
  USES pcf)
