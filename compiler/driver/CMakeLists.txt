pcfc_library(driver
  SOURCES command_line.cpp misuse.cpp native.cpp
  USES pipeline explain compare codegen CLI11::CLI11)
target_compile_definitions(pcfc_driver PUBLIC PCFC_VERSION="${PROJECT_VERSION}")
# CLI11 is slow to optimise, and runs once.
set_source_files_properties(command_line.cpp PROPERTIES COMPILE_OPTIONS -O0)

pcfc_program(pcfc
  SOURCES
    cli/child.cpp
    cli/compare.cpp
    cli/console.cpp
    cli/explain.cpp
    cli/log.cpp
    cli/main.cpp
    cli/output_path.cpp
    cli/run.cpp
    cli/signals.cpp
    repl/line_reader.cpp
    repl/repl.cpp
    repl/session.cpp
  USES driver lsp page spdlog::spdlog PkgConfig::libedit)
