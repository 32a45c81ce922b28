# Each built-in dialect is compiled in, and is also installed for users to copy.
set(builtin_entries "")
foreach(name IN ITEMS fd4 miniml dowek-levy ocaml haskell scheme)
  set(file builtin/${name}.toml)
  file(READ ${file} text)
  string(APPEND builtin_entries "    {\"${name}\", R\"toml(${text})toml\"},\n")
  configure_file(${file} "${PROJECT_BINARY_DIR}/share/pcfc/dialects/${name}.toml" COPYONLY)
  install(FILES ${file} DESTINATION share/pcfc/dialects)
endforeach()
configure_file(builtin_files.h.in dialect/builtin_files.h @ONLY)

pcfc_library(dialect
  SOURCES builtin.cpp constructs.cpp monomorphic.cpp names.cpp read.cpp write_items.cpp write_terms.cpp
  USES pcf)
target_include_directories(pcfc_dialect PRIVATE "${CMAKE_CURRENT_BINARY_DIR}")
target_link_libraries(pcfc_dialect PRIVATE tomlplusplus::tomlplusplus)
