pcfc_library(pipeline
  SOURCES emit.cpp pipeline.cpp steps.cpp
  USES frontend optimize lower stack)
