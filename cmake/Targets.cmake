# Shorthands for the project's targets. In USES, a plain lower-case word such as `lrec` names the
# library of that folder, and any other word (`pcfc::llvm`, `pcf_runtime`) names a target.

function(pcfc_link target scope)
  list(TRANSFORM ARGN PREPEND pcfc_ REGEX "^[a-z]+$" OUTPUT_VARIABLE libraries)
  target_link_libraries(${target} ${scope} ${libraries})
endfunction()

# Most of a file's time goes on its headers and their templates, which one unit reads only once.
# So the names in a library's anonymous namespaces must differ from file to file.
function(pcfc_unite target)
  set_target_properties(${target} PROPERTIES UNITY_BUILD ${PCFC_UNITY} UNITY_BUILD_BATCH_SIZE 0)
endfunction()

# pcfc_library(NAME SOURCES file... USES library...) makes the static library pcfc_NAME.
function(pcfc_library name)
  cmake_parse_arguments(PARSE_ARGV 1 arg "" "" "SOURCES;USES")
  add_library(pcfc_${name} STATIC ${arg_SOURCES})
  target_include_directories(pcfc_${name} PUBLIC "${PROJECT_SOURCE_DIR}/compiler")
  pcfc_link(pcfc_${name} PUBLIC ${arg_USES})
  pcfc_unite(pcfc_${name})
endfunction()

# pcfc_program(NAME SOURCES file... USES library...) makes and installs bin/NAME.
function(pcfc_program name)
  cmake_parse_arguments(PARSE_ARGV 1 arg "" "" "SOURCES;USES")
  add_executable(${name} ${arg_SOURCES})
  pcfc_link(${name} PRIVATE ${arg_USES})
  pcfc_unite(${name})
  install(TARGETS ${name} DESTINATION bin)
endfunction()

# pcfc_unit_test(NAME SOURCES file... USES library...) makes the GoogleTest program NAME_test.
# Its tests run on the deep stack, in the root of the checkout.
function(pcfc_unit_test name)
  cmake_parse_arguments(PARSE_ARGV 1 arg "" "" "SOURCES;USES")
  add_executable(${name}_test ${arg_SOURCES})
  pcfc_link(${name}_test PRIVATE pcfc_test_main ${arg_USES})
  target_include_directories(${name}_test PRIVATE "${PROJECT_SOURCE_DIR}/tests")
  # Optimising GoogleTest's macros takes longer than running them.
  target_compile_options(${name}_test PRIVATE -O0)
  add_test(NAME unit.${name} COMMAND ${name}_test --gtest_brief=1
           WORKING_DIRECTORY "${PROJECT_SOURCE_DIR}")
endfunction()

# pcfc_full_tests(TEST...) leaves tests to `tools/dev test --all`. They are slow, or need programs
# that building pcfc does not.
function(pcfc_full_tests)
  set_tests_properties(${ARGN} PROPERTIES LABELS full)
endfunction()
