# Compiled programs link this with libc and GMP alone, so it uses nothing from libstdc++.
add_library(pcf_runtime STATIC
  guarded_stack.cpp heap.cpp integer.cpp knots.cpp lazy_number.cpp limits.cpp main.cpp memory.cpp
  number.cpp short_division.cpp system.cpp text.cpp)
target_include_directories(pcf_runtime PUBLIC "${PROJECT_SOURCE_DIR}")
target_link_libraries(pcf_runtime PUBLIC PkgConfig::gmp Threads::Threads)
target_compile_options(pcf_runtime PRIVATE -O2 -fno-exceptions -fno-rtti -U_GLIBCXX_ASSERTIONS
                                           -fno-ident -fno-sanitize=all)
if(PCFC_SANITIZE)
  target_compile_options(pcf_runtime PRIVATE ${PCFC_SANITIZER_FLAG} -fno-sanitize=vptr)
endif()
set_target_properties(pcf_runtime PROPERTIES
  POSITION_INDEPENDENT_CODE ON
  CXX_VISIBILITY_PRESET hidden
  ARCHIVE_OUTPUT_DIRECTORY "${PROJECT_BINARY_DIR}/lib/pcfc")
install(TARGETS pcf_runtime ARCHIVE DESTINATION lib/pcfc)
