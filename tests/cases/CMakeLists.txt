# One CTest entry for each folder here, and one for the examples. pcf-test finds the programs.

set(options --checks O0,O2,jit,round-trip,engines --fuel 50000 --jobs 1)
if(PCFC_SANITIZE)
  list(APPEND options --ignore-memory --max-memory 8192 --timeout 200 --patience 1)
else()
  list(APPEND options --timeout 30 --patience 0.2)
endif()

file(GLOB entries CONFIGURE_DEPENDS RELATIVE "${CMAKE_CURRENT_SOURCE_DIR}" *)
foreach(entry IN LISTS entries)
  if(IS_DIRECTORY "${CMAKE_CURRENT_SOURCE_DIR}/${entry}")
    add_test(NAME cases.${entry} COMMAND pcf-test ${options} tests/cases/${entry}
             WORKING_DIRECTORY "${PROJECT_SOURCE_DIR}")
  endif()
endforeach()

add_test(NAME examples COMMAND pcf-test ${options} pcf-examples
         WORKING_DIRECTORY "${PROJECT_SOURCE_DIR}")
