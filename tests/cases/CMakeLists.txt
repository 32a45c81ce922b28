# One CTest entry for each folder here, one for the examples, and one for the reference engines on
# all of them. pcf-test finds the programs.

set(options --jobs 1)
if(PCFC_SANITIZE)
  list(APPEND options --ignore-memory --max-memory 8192 --timeout 200 --patience 1)
else()
  list(APPEND options --timeout 30 --patience 0.2)
endif()
set(compiled --checks O0,O2,jit,round-trip)

# Without the optimiser, the paper's factorial counts up to 25! in unary.
add_test(NAME cases.cost COMMAND pcf-test ${options} --checks O2,jit,round-trip tests/cases/cost
         WORKING_DIRECTORY "${PROJECT_SOURCE_DIR}")

file(GLOB entries CONFIGURE_DEPENDS RELATIVE "${CMAKE_CURRENT_SOURCE_DIR}" *)
foreach(entry IN LISTS entries)
  if(IS_DIRECTORY "${CMAKE_CURRENT_SOURCE_DIR}/${entry}" AND NOT entry STREQUAL "cost")
    add_test(NAME cases.${entry} COMMAND pcf-test ${options} ${compiled} tests/cases/${entry}
             WORKING_DIRECTORY "${PROJECT_SOURCE_DIR}")
  endif()
endforeach()

add_test(NAME levels COMMAND pcf-test ${options} --checks O1,O3 tests/cases/unneeded
         WORKING_DIRECTORY "${PROJECT_SOURCE_DIR}")

add_test(NAME examples COMMAND pcf-test ${options} ${compiled} pcf-examples
         WORKING_DIRECTORY "${PROJECT_SOURCE_DIR}")

add_test(NAME stack COMMAND pcf-test ${options} --checks stack --min-engine-runs 215
                 tests/cases pcf-examples
         WORKING_DIRECTORY "${PROJECT_SOURCE_DIR}")

# An engine that runs out of fuel shows nothing. The floor is nine tenths of the runs that finish,
# which leaves room for a slower machine.
add_test(NAME engines
         COMMAND pcf-test ${options} --checks engines --fuel 50000 --min-engine-runs 720
                 tests/cases pcf-examples
         WORKING_DIRECTORY "${PROJECT_SOURCE_DIR}")

pcfc_full_tests(cases.cost engines stack)
