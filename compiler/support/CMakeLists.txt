pcfc_library(support
  SOURCES
    characters.cpp
    decode.cpp
    deep_stack.cpp
    diagnostic.cpp
    fatal.cpp
    held_signals.cpp
    output.cpp
    pass_timer.cpp
    recovery.cpp
    scalar.cpp
    scanner.cpp
    source.cpp
    spelling.cpp
    stepper.cpp
    utf8.cpp
  USES pcfc::llvm_support fmt::fmt PkgConfig::gmpxx Threads::Threads)
