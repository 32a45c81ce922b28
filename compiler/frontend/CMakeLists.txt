pcfc_library(frontend
  SOURCES
    calculi_adapter.cpp
    definitions.cpp
    engines.cpp
    frontend.cpp
    index.cpp
    load_dialect.cpp
    lrec_adapter.cpp
    lrec_index.cpp
    options.cpp
    pcf_adapter.cpp
    pcf_index.cpp
    pcf_resource.cpp
    rec_adapter.cpp
    render.cpp
  USES pcf rec lrec semantics translate calculi dialect)
