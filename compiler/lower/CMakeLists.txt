pcfc_library(lower
  SOURCES
    counts.cpp
    evaluated.cpp
    expressions.cpp
    formula.cpp
    function_builder.cpp
    heat.cpp
    join_points.cpp
    liveness.cpp
    lower.cpp
    outline.cpp
    print.cpp
    program_builder.cpp
    short_circuit.cpp
    verify.cpp
    words.cpp
  USES plain)
