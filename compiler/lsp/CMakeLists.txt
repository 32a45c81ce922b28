pcfc_library(lsp
  SOURCES document.cpp features.cpp protocol.cpp rename.cpp server.cpp
  USES frontend system)
target_compile_definitions(pcfc_lsp PRIVATE PCFC_VERSION="${PROJECT_VERSION}")
