pcfc_unit_test(calculi
  SOURCES
    bang_test.cpp
    lam_property_test.cpp
    lam_test.cpp
    lily_generator.cpp
    lily_property_test.cpp
    lily_test.cpp
  USES calculi)
pcfc_full_tests(unit.calculi)
