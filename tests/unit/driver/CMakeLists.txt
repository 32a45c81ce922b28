pcfc_unit_test(driver SOURCES command_line_test.cpp USES driver)
