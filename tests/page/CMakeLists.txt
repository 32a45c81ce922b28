foreach(suite IN ITEMS explain frame machine stages)
  add_test(NAME page.${suite} COMMAND node ${suite}.mjs
           WORKING_DIRECTORY "${CMAKE_CURRENT_SOURCE_DIR}")
  set_tests_properties(page.${suite} PROPERTIES ENVIRONMENT "PCFC=$<TARGET_FILE:pcfc>")
endforeach()
