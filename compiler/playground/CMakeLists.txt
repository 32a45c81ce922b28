if(NOT EMSCRIPTEN)
  # Only the linters look at this.
  add_library(pcfc_playground OBJECT EXCLUDE_FROM_ALL entry.cpp)
  pcfc_link(pcfc_playground PRIVATE page compare)
  return()
endif()

add_executable(pcfc entry.cpp)
pcfc_link(pcfc PRIVATE page compare)
# With the stack first in memory, an overflow traps before it can overwrite anything.
target_link_options(pcfc PRIVATE
  --no-entry -sENVIRONMENT=worker -sMODULARIZE -sEXPORT_NAME=startCompiler -sFILESYSTEM=0
  -sEXPORTED_FUNCTIONS=_pcfc_answer,_free -sEXPORTED_RUNTIME_METHODS=stringToNewUTF8
  -sALLOW_MEMORY_GROWTH -sINITIAL_MEMORY=32MB -sMAXIMUM_MEMORY=1GB
  -sSTACK_SIZE=16MB LINKER:--stack-first -sASSERTIONS -sDYNAMIC_EXECUTION=0)
