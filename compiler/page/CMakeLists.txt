# The scripts share one scope, and main.js starts them.
set(scripts text.js panes.js stages.js passes.js machine.js main.js)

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
configure_file(assets.h.in page/assets.h @ONLY)

pcfc_library(page SOURCES marks.cpp native.cpp page.cpp recording.cpp USES pipeline)
target_include_directories(pcfc_page PRIVATE "${CMAKE_CURRENT_BINARY_DIR}")
