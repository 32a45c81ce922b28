foreach(suite IN ITEMS explain frame machine stages)
  add_test(NAME page.${suite} COMMAND node ${suite}.mjs
           WORKING_DIRECTORY "${CMAKE_CURRENT_SOURCE_DIR}")
  set_tests_properties(page.${suite} PROPERTIES ENVIRONMENT "PCFC=$<TARGET_FILE:pcfc>")
  pcfc_full_tests(page.${suite})
endforeach()
# The longest tests start first, so that none is left to run alone at the end.
set_tests_properties(page.stages PROPERTIES COST 100)

if(NOT PCFC_SANITIZE)
  set(playground "${PROJECT_BINARY_DIR}/playground.html")
  add_test(NAME playground.build COMMAND "${PROJECT_SOURCE_DIR}/tools/dev" playground "${playground}")
  set_tests_properties(playground.build PROPERTIES
    FIXTURES_SETUP playground RUN_SERIAL TRUE TIMEOUT 3600)
  pcfc_full_tests(playground.build)
  foreach(browser IN ITEMS chromium firefox)
    foreach(suite IN ITEMS playground drafts)
      set(name playground.${browser}.${suite})
      add_test(NAME ${name} COMMAND node ${suite}.mjs WORKING_DIRECTORY "${CMAKE_CURRENT_SOURCE_DIR}")
      set_tests_properties(${name} PROPERTIES FIXTURES_REQUIRED playground COST 100
        ENVIRONMENT "PCFC=$<TARGET_FILE:pcfc>;PLAYGROUND=${playground};BROWSER_TO_TEST=${browser}")
      pcfc_full_tests(${name})
    endforeach()
  endforeach()
endif()
