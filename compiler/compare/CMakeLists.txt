pcfc_library(compare
  SOURCES context.cpp lrec_side.cpp pcf_side.cpp refine.cpp render.cpp search.cpp sides.cpp
  USES frontend)
