pcfc_library(plain
  SOURCES
    call_graph.cpp
    demand.cpp
    flatness.cpp
    flow.cpp
    lift.cpp
    meanings.cpp
    operands.cpp
    print.cpp
    program.cpp
    read_back.cpp
    recursive_group.cpp
    strictness.cpp
    to_linear.cpp
    traverse.cpp
    verify.cpp
  USES lrec)
