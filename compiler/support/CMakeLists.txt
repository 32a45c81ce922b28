pcfc_library(support
  SOURCES
    characters.cpp
    child.cpp
    components.cpp
    decode.cpp
    deep_stack.cpp
    diagnostic.cpp
    fatal.cpp
    held_signals.cpp
    inherited.cpp
    output.cpp
    pass_manager.cpp
    pass_timer.cpp
    pipe.cpp
    recovery.cpp
    scalar.cpp
    scanner.cpp
    scratch_folder.cpp
    source.cpp
    spelling.cpp
    stepper.cpp
    utf8.cpp
  USES pcf_runtime pcfc::llvm_support fmt::fmt PkgConfig::gmpxx Threads::Threads)
if(PCFC_SANITIZE)
  # See deep_stack.cpp.
  target_link_options(pcfc_support INTERFACE LINKER:--wrap=__asan_handle_no_return)
endif()
