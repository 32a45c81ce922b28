# The scripts share one scope, and main.js starts them.
set(scripts address.js explanations.js frame.js machine.js panes.js passes.js player.js stages.js
            text.js main.js)

function(read_assets variable)
  set(joined "")
  foreach(name IN LISTS ARGN)
    set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS "assets/${name}")
    file(READ "assets/${name}" text)
    string(APPEND joined "${text}")
  endforeach()
  set(${variable} "${joined}" PARENT_SCOPE)
endfunction()

read_assets(html page.html)
read_assets(style page.css)
read_assets(script ${scripts})
# The page says of each pass what the manual does.
read_assets(manual ../../../docs/optimiser.md)
configure_file(assets.h.in page/assets.h @ONLY)

pcfc_library(page
  SOURCES expansion.cpp explanations.cpp marks.cpp native.cpp page.cpp recording.cpp
  USES pipeline explain)
# C++ promises only 65,536 characters in a literal.
target_compile_options(pcfc_page PRIVATE -Wno-overlength-strings)
target_include_directories(pcfc_page PRIVATE "${CMAKE_CURRENT_BINARY_DIR}")
