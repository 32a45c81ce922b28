find_package(Python3 3.11 REQUIRED COMPONENTS Interpreter)

foreach(suite IN ITEMS bench dialect_files dialects floors fuzzer marker reducer runner variants)
  add_test(NAME tools.${suite} COMMAND Python3::Interpreter -B -m unittest test_${suite}
           WORKING_DIRECTORY "${CMAKE_CURRENT_SOURCE_DIR}")
  set_tests_properties(tools.${suite} PROPERTIES ENVIRONMENT
    "PCFC=$<TARGET_FILE:pcfc>;PYTHONPATH=${PROJECT_SOURCE_DIR}/tests/cli:${PROJECT_SOURCE_DIR}/tools/bench")
endforeach()

add_test(NAME fuzz.seeded COMMAND pcf-fuzz --seed 1 --count 200 --jobs 1 --reduce-seconds 20)
add_test(NAME fuzz.explain COMMAND pcf-fuzz --explain --seed 1 --count 100 --jobs 1)
add_test(NAME fuzz.variants
         COMMAND pcf-fuzz --seed 1 --count 400 --jobs 1 --reduce-seconds 20
                 --output "${CMAKE_CURRENT_BINARY_DIR}/fuzz-findings"
                 --from pcf-examples tests/cases tests/filecheck tools/bench
         WORKING_DIRECTORY "${PROJECT_SOURCE_DIR}")
pcfc_full_tests(fuzz.seeded fuzz.explain fuzz.variants tools.bench tools.dialect_files tools.dialects
                tools.fuzzer)
# The longest tests start first, so that none is left to run alone at the end.
set_tests_properties(fuzz.seeded fuzz.variants tools.dialects PROPERTIES COST 100)
