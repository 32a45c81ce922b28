pcfc_library(support
  SOURCES
    characters.cpp
    checked_arithmetic.cpp
    components.cpp
    decode.cpp
    diagnostic.cpp
    pass_manager.cpp
    pass_timer.cpp
    recovery.cpp
    scalar.cpp
    scanner.cpp
    source.cpp
    spelling.cpp
    stepper.cpp
    utf8.cpp
  USES pcfc::llvm_support fmt::fmt PkgConfig::gmpxx)
