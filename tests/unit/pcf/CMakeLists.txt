pcfc_unit_test(pcf
  SOURCES
    errors_test.cpp
    evaluate_test.cpp
    infer_test.cpp
    parse_test.cpp
  USES pcf)
