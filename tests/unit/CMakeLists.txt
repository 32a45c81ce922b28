pcfc_library(test_main SOURCES main.cpp USES support GTest::gmock)

pcfc_add_present(support pcf rec lrec semantics translate optimize machine codegen calculi driver
                 runtime tools)
