pcfc_library(harness
  SOURCES
    harness/directives.cpp
    harness/files.cpp
    harness/foreign.cpp
    harness/interrupt.cpp
    harness/process.cpp
    harness/tool.cpp
    harness/workers.cpp
  USES system CLI11::CLI11)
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
    test/output_file.cpp
    test/test_case.cpp
    test/trial.cpp
    test/update.cpp
  USES harness)
# A child's peak memory counts the pages that it was forked with, so pcf-test stays small: it takes
# LLVMSupport from the archive even where pcfc uses the shared LLVM.
pcfc_program(pcf-test SOURCES test/main.cpp USES runner frontend LLVMSupport)

pcfc_library(reducer
  SOURCES
    reduce/edits.cpp reduce/reducer.cpp reduce/relinearize.cpp reduce/symptom.cpp
    reduce/tokens.cpp
  USES harness frontend)
pcfc_program(pcf-reduce SOURCES reduce/main.cpp USES reducer)

pcfc_library(generator
  SOURCES
    generate/binding.cpp
    generate/chooser.cpp
    generate/cost_generator.cpp
    generate/course.cpp
    generate/course_generator.cpp
    generate/hazards.cpp
    generate/lrec_generator.cpp
    generate/pcf_functions.cpp
    generate/pcf_program.cpp
    generate/pcf_terms.cpp
    generate/pcf_uses.cpp
    generate/prelude.cpp
    generate/rec_generator.cpp
    generate/recurrences.cpp
    generate/sample.cpp
    generate/type.cpp
  USES dialect frontend)
target_include_directories(pcfc_generator PUBLIC .)

pcfc_program(pcf-fuzz
  SOURCES
    fuzz/campaign.cpp
    fuzz/dialect_campaign.cpp
    fuzz/examine.cpp
    fuzz/exercise.cpp
    fuzz/explanations.cpp
    fuzz/growth.cpp
    fuzz/inference_rules.cpp
    fuzz/main.cpp
    fuzz/originals.cpp
    fuzz/report.cpp
    fuzz/runner.cpp
    fuzz/save.cpp
    fuzz/summary.cpp
    fuzz/transformation.cpp
    fuzz/variants.cpp
    fuzz/way.cpp
  USES generator runner reducer driver)

pcfc_program(pcf-mark
  SOURCES
    mark/answer.cpp
    mark/grade.cpp
    mark/main.cpp
    mark/restrictions.cpp
    mark/sheet.cpp
    mark/submissions.cpp
    mark/tables.cpp
  USES harness compare tomlplusplus::tomlplusplus)

# The target is compiled in every build, so that it keeps up with the readers.
add_library(pcfc_readers OBJECT readers/target.cpp)
pcfc_link(pcfc_readers PUBLIC frontend)
if(PCFC_LIBFUZZER)
  add_executable(pcf-fuzz-readers)
  pcfc_link(pcf-fuzz-readers PRIVATE readers)
  target_link_options(pcf-fuzz-readers PRIVATE -fsanitize=fuzzer)
endif()
