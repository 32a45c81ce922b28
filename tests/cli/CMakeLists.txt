find_package(Python3 3.11 REQUIRED COMPONENTS Interpreter)

set(suites calculi commands compare exercises explain inputs json latex loops manual messages origins
           outputs released repl stack system verdicts)
# The sanitizers cannot work under a memory cap, and their build is not one to install.
if(NOT PCFC_SANITIZE)
  list(APPEND suites install limits memory native)
endif()

foreach(suite IN LISTS suites)
  add_test(NAME cli.${suite} COMMAND Python3::Interpreter -B -m unittest test_${suite}
           WORKING_DIRECTORY "${CMAKE_CURRENT_SOURCE_DIR}")
  set_tests_properties(cli.${suite} PROPERTIES ENVIRONMENT "PCFC=$<TARGET_FILE:pcfc>")
endforeach()

pcfc_full_tests(cli.latex cli.manual cli.verdicts)
if(NOT PCFC_SANITIZE)
  pcfc_full_tests(cli.install cli.limits)
endif()
