pcfc_unit_test(rec SOURCES evaluate_test.cpp read_test.cpp USES rec)
