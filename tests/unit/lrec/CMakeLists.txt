pcfc_unit_test(lrec
  SOURCES
    expand_test.cpp
    print_test.cpp
    read_test.cpp
    systems_test.cpp
    verify_test.cpp
  USES lrec semantics)
