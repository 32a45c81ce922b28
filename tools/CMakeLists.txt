pcfc_library(harness
  SOURCES
    harness/directives.cpp
    harness/files.cpp
    harness/foreign_compiler.cpp
    harness/interrupt.cpp
    harness/process.cpp
    harness/tool.cpp
    harness/workers.cpp
  USES support CLI11::CLI11)
target_include_directories(pcfc_harness PUBLIC .)
set_source_files_properties(harness/tool.cpp PROPERTIES
  COMPILE_DEFINITIONS PCFC_VERSION="${PROJECT_VERSION}"
  COMPILE_OPTIONS -O0)

pcfc_library(runner
  SOURCES
    test/check.cpp
    test/diff.cpp
    test/discover.cpp
    test/junit.cpp
    test/test_case.cpp
    test/trial.cpp
    test/update.cpp
  USES harness)
# A child's peak memory counts the pages that it was forked with, so pcf-test stays small: it takes
# LLVMSupport from the archive even where pcfc uses the shared LLVM.
pcfc_program(pcf-test SOURCES test/main.cpp USES runner LLVMSupport)
