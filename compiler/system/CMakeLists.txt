pcfc_library(system
  SOURCES
    child.cpp
    deep_stack.cpp
    fatal.cpp
    held_signals.cpp
    inherited.cpp
    input.cpp
    output.cpp
    pipe.cpp
    scratch_folder.cpp
  USES support pcf_runtime)
if(PCFC_SANITIZE)
  # See deep_stack.cpp.
  target_link_options(pcfc_system INTERFACE LINKER:--wrap=__asan_handle_no_return)
endif()
