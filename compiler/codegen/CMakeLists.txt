pcfc_library(codegen
  SOURCES
    build_module.cpp
    codegen.cpp
    debug_info.cpp
    function_emitter.cpp
    heap_code.cpp
    instructions.cpp
    jit.cpp
    link.cpp
    unit.cpp
    word_arithmetic.cpp
  USES machine pcf_runtime pcfc::llvm)
