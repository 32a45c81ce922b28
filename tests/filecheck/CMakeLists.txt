# One CTest entry for each program under this folder. See run.sh for how a test is written.

find_program(PCFC_FILECHECK FileCheck HINTS "${LLVM_TOOLS_BINARY_DIR}" REQUIRED)

file(GLOB_RECURSE tests CONFIGURE_DEPENDS RELATIVE "${CMAKE_CURRENT_SOURCE_DIR}" *.pcf *.lrec *.rec)
# Under the sanitizers there are no free lists, so the runtime takes closures apart.
if(PCFC_SANITIZE)
  list(REMOVE_ITEM tests llvm/taken-rows.pcf)
endif()
foreach(test IN LISTS tests)
  add_test(NAME filecheck.${test}
           COMMAND tests/filecheck/run.sh "${CMAKE_RUNTIME_OUTPUT_DIRECTORY}/pcfc" "${PCFC_FILECHECK}"
                   tests/filecheck/${test}
           WORKING_DIRECTORY "${PROJECT_SOURCE_DIR}")
  set_tests_properties(filecheck.${test} PROPERTIES TIMEOUT 120)
endforeach()
