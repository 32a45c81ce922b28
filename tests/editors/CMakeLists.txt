find_package(Python3 3.11 REQUIRED COMPONENTS Interpreter)

foreach(suite IN ITEMS features preludes protocol vim)
  add_test(NAME editors.${suite} COMMAND Python3::Interpreter -B -m unittest test_${suite}
           WORKING_DIRECTORY "${CMAKE_CURRENT_SOURCE_DIR}")
  set_tests_properties(editors.${suite} PROPERTIES TIMEOUT 900 ENVIRONMENT
    "PCFC=$<TARGET_FILE:pcfc>;PYTHONPATH=${PROJECT_SOURCE_DIR}/tests/cli:${PROJECT_SOURCE_DIR}/tools/bench")
endforeach()

add_test(NAME editors.vscode COMMAND node vscode.mjs WORKING_DIRECTORY "${CMAKE_CURRENT_SOURCE_DIR}")
pcfc_full_tests(editors.protocol editors.vim editors.vscode)
