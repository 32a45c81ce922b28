# The libraries for WebAssembly, under the names that Dependencies.cmake gives them.
# compiler/playground/libraries.sh has put them in this folder.
set(PCFC_WEB_LIBRARIES "${PROJECT_BINARY_DIR}/libraries")
include_directories(SYSTEM "${PCFC_WEB_LIBRARIES}/include" /usr/include/llvm-19)

add_library(fmt::fmt INTERFACE IMPORTED)
target_compile_definitions(fmt::fmt INTERFACE FMT_HEADER_ONLY)

add_library(tomlplusplus::tomlplusplus INTERFACE IMPORTED)

add_library(PkgConfig::gmpxx INTERFACE IMPORTED)
target_link_libraries(PkgConfig::gmpxx INTERFACE "${PCFC_WEB_LIBRARIES}/gmp/.libs/libgmp.a")

set(sources
  ABIBreak.cpp ConvertUTF.cpp ConvertUTFWrapper.cpp Debug.cpp Error.cpp ErrorHandling.cpp
  FormatVariadic.cpp IntEqClasses.cpp JSON.cpp MemAlloc.cpp NativeFormatting.cpp Path.cpp
  Process.cpp Regex.cpp SmallPtrSet.cpp SmallVector.cpp StringExtras.cpp StringMap.cpp
  StringRef.cpp Twine.cpp Unicode.cpp raw_ostream.cpp xxhash.cpp
  regcomp.c regerror.c regexec.c regfree.c regstrlcpy.c)
list(TRANSFORM sources PREPEND "${PCFC_WEB_LIBRARIES}/llvm/lib/Support/")
# A fatal error runs the handlers of signals, of which a browser has none.
file(CONFIGURE OUTPUT Signals.cpp CONTENT "namespace llvm::sys { void RunInterruptHandlers() {} }")
add_library(llvm_support STATIC ${sources} "${PROJECT_BINARY_DIR}/Signals.cpp")
add_library(pcfc::llvm_support ALIAS llvm_support)
target_compile_options(llvm_support PRIVATE -w)
# LLVM does not install this header.
file(CONFIGURE OUTPUT llvm/Config/config.h CONTENT [[
#include <llvm/Config/llvm-config.h>
#define HAVE_DLADDR 1
#define HAVE_DLFCN_H 1
#define HAVE_FCNTL_H 1
#define HAVE_GETPAGESIZE 1
#define HAVE_SIGNAL_H 1
#define HAVE_SYS_MMAN_H 1
#define HAVE_SYS_STAT_H 1
#define HAVE_UNISTD_H 1
#define LLVM_ENABLE_CRASH_DUMPS 0
#define LLVM_WINDOWS_PREFER_FORWARD_SLASH 0
]])
target_include_directories(llvm_support PRIVATE "${PROJECT_BINARY_DIR}")
