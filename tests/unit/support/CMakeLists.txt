pcfc_unit_test(support
  SOURCES
    pass_timer_test.cpp
    scalar_test.cpp
    scanner_test.cpp
    source_test.cpp
    stepper_test.cpp
  USES support)
