pcfc_library(test_main SOURCES main.cpp USES system GTest::gmock)

add_subdirectory(support)
add_subdirectory(system)
add_subdirectory(pcf)
add_subdirectory(rec)
add_subdirectory(lrec)
add_subdirectory(semantics)
add_subdirectory(translate)
add_subdirectory(frontend)
add_subdirectory(plain)
add_subdirectory(optimize)
add_subdirectory(lower)
add_subdirectory(stack)
add_subdirectory(codegen)
add_subdirectory(runtime)
add_subdirectory(calculi)
add_subdirectory(driver)
add_subdirectory(tools)

find_package(Python3 3.11 REQUIRED COMPONENTS Interpreter)
add_test(NAME unit.messages
         COMMAND Python3::Interpreter "${CMAKE_CURRENT_SOURCE_DIR}/message_coverage.py"
                 $<TARGET_FILE:pcf_test> $<TARGET_FILE:lrec_test>)
