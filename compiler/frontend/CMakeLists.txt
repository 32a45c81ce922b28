pcfc_library(frontend
  SOURCES
    calculi_adapter.cpp
    engines.cpp
    frontend.cpp
    lrec_adapter.cpp
    options.cpp
    pcf_adapter.cpp
    pcf_resource.cpp
    rec_adapter.cpp
    render.cpp
  USES pcf rec lrec semantics translate calculi dialect)
