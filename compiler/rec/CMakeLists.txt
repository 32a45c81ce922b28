pcfc_library(rec
  SOURCES
    engine.cpp
    parse.cpp
    read.cpp
    resolve.cpp
    to_pcf.cpp
    unload.cpp
    used_parameters.cpp
  USES pcf)
