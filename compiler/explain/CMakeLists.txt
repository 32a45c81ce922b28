pcfc_library(explain
  SOURCES
    cost.cpp
    explain.cpp
    json.cpp
    latex.cpp
    latex_math.cpp
    lrec_runs.cpp
    lrec_types.cpp
    pcf_calls.cpp
    pcf_runs.cpp
    pcf_types.cpp
    rec_runs.cpp
    recorders.cpp
    render.cpp
    text.cpp
  USES frontend)
