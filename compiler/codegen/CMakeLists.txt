pcfc_library(codegen
  SOURCES
    build_module.cpp
    codegen.cpp
    debug_info.cpp
    double_words.cpp
    function_emitter.cpp
    heap_code.cpp
    instructions.cpp
    jit.cpp
    link.cpp
    unit.cpp
    wide_words.cpp
    word_arithmetic.cpp
  USES machine pcf_runtime pcfc::llvm)
