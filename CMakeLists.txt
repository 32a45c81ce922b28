cmake_minimum_required(VERSION 3.25)
project(pcfc VERSION 0.1.0 DESCRIPTION "An optimizing compiler for PCF" LANGUAGES C CXX)

option(BUILD_TESTING "Build the tests" ON)
option(PCFC_STATIC_LLVM "Link LLVM's static libraries, so that pcfc starts sooner" ON)
option(PCFC_UNITY "Compile each library as one unit, which is quickest from a clean tree" ON)
option(PCFC_SANITIZE "Check pcfc and the programs that it links with ASan and UBSan" OFF)
option(PCFC_LIBFUZZER "Instrument the code for libFuzzer, and build its target" OFF)

list(APPEND CMAKE_MODULE_PATH "${PROJECT_SOURCE_DIR}/cmake")
include(BuildSettings)
include(Targets)

# For a browser there is only the playground to build.
if(EMSCRIPTEN)
  include(WebDependencies)
  add_subdirectory(compiler)
  return()
endif()
include(Dependencies)

if(BUILD_TESTING)
  enable_testing()
endif()

add_subdirectory(runtime)
add_subdirectory(compiler)
add_subdirectory(tools)
add_subdirectory(packaging)
if(BUILD_TESTING)
  add_subdirectory(tests)
endif()
