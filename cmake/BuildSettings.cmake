# The language, the warnings and the layout of the build tree.

if(NOT CMAKE_BUILD_TYPE AND NOT CMAKE_CONFIGURATION_TYPES)
  set(CMAKE_BUILD_TYPE Release CACHE STRING "The kind of build" FORCE)
endif()
string(REPLACE -O3 -O2 CMAKE_CXX_FLAGS_RELEASE "${CMAKE_CXX_FLAGS_RELEASE}")

set(CMAKE_CXX_STANDARD 20)
set(CMAKE_CXX_STANDARD_REQUIRED ON)
set(CMAKE_CXX_EXTENSIONS OFF)
set(CMAKE_CXX_SCAN_FOR_MODULES OFF)
set(CMAKE_EXPORT_COMPILE_COMMANDS ON)

# With paths relative to the checkout, its clones share one cache.
find_program(PCFC_CCACHE ccache)
if(PCFC_CCACHE AND NOT DEFINED CMAKE_CXX_COMPILER_LAUNCHER)
  set(CMAKE_CXX_COMPILER_LAUNCHER env "CCACHE_BASEDIR=${PROJECT_SOURCE_DIR}" "${PCFC_CCACHE}")
endif()

# The build tree is laid out like an installed prefix, so pcfc finds its runtime in both.
set(CMAKE_RUNTIME_OUTPUT_DIRECTORY "${PROJECT_BINARY_DIR}/bin")

# Designated initialisers leave out the fields that keep their defaults.
add_compile_options(-Wall -Wextra -Wpedantic -Wno-missing-field-initializers)
# Clang 19 blames our code for the deprecated call inside libstdc++ 12's stable_sort.
add_compile_options($<$<CXX_COMPILER_ID:Clang>:-Wno-deprecated-declarations>)
# GCC 12 gives these two for sound uses of std::variant and std::string.
add_compile_options("$<$<CXX_COMPILER_ID:GNU>:-Wno-maybe-uninitialized;-Wno-restrict>")
if(EMSCRIPTEN)
  add_compile_options(-fwasm-exceptions)
  add_link_options(-fwasm-exceptions)
else()
  # Touch each page of a large frame, so that no overflow steps over a stack's guard.
  add_compile_options(-fstack-clash-protection)
  add_link_options(LINKER:--as-needed LINKER:--gc-sections LINKER:-z,now)
endif()

if(PCFC_SANITIZE)
  set(PCFC_SANITIZER_FLAG -fsanitize=address,undefined)
  add_compile_definitions(PCFC_SANITIZE PCFC_SANITIZER_FLAG="${PCFC_SANITIZER_FLAG}"
                          PCFC_SANITIZING_COMPILER="${CMAKE_CXX_COMPILER}")
  add_compile_options(${PCFC_SANITIZER_FLAG} -fno-sanitize-recover=all -fno-omit-frame-pointer)
  add_link_options(${PCFC_SANITIZER_FLAG})
endif()

if(PCFC_LIBFUZZER)
  add_compile_options(-fsanitize=fuzzer-no-link)
endif()
