pcfc_unit_test(tools
  SOURCES directives_test.cpp generator_test.cpp process_test.cpp reducer_test.cpp symptom_test.cpp
  USES generator reducer)
pcfc_unit_test(reach SOURCES reach_test.cpp USES generator pipeline)
pcfc_full_tests(unit.reach)
