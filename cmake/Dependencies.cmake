# Finds the libraries. LLVM becomes two targets:
#   pcfc::llvm_support   the containers and the operating system's services
#   pcfc::llvm           the optimiser, the code generator for this machine, and the JIT

# LLVM's package accepts only its own release as a version, so a minimum has to be tested here.
find_package(LLVM REQUIRED CONFIG HINTS /usr/lib/llvm-19)
if(LLVM_VERSION_MAJOR LESS 19)
  message(FATAL_ERROR "pcfc needs LLVM 19 or later, but ${LLVM_DIR} has ${LLVM_PACKAGE_VERSION}. "
                      "Name another with -DLLVM_DIR=FOLDER.")
endif()
find_package(CLI11 REQUIRED)
find_package(fmt REQUIRED)
find_package(spdlog REQUIRED)
find_package(tomlplusplus REQUIRED)
find_package(Threads REQUIRED)
find_package(PkgConfig REQUIRED)
pkg_check_modules(gmp REQUIRED IMPORTED_TARGET gmp)
pkg_check_modules(gmpxx REQUIRED IMPORTED_TARGET gmpxx)
pkg_check_modules(libedit REQUIRED IMPORTED_TARGET libedit)

if(BUILD_TESTING)
  find_package(GTest REQUIRED)
endif()

function(pcfc_import_llvm name)
  if(PCFC_STATIC_LLVM)
    llvm_map_components_to_libnames(libraries ${ARGN})
  else()
    set(libraries LLVM)
  endif()
  add_library(${name} INTERFACE IMPORTED)
  target_include_directories(${name} INTERFACE ${LLVM_INCLUDE_DIRS})
  target_link_libraries(${name} INTERFACE ${libraries})
endfunction()

pcfc_import_llvm(pcfc::llvm_support support)
pcfc_import_llvm(pcfc::llvm core passes orcjit nativecodegen)
