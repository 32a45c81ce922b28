foreach(suite IN ITEMS explain frame machine stages)
  add_test(NAME page.${suite} COMMAND node ${suite}.mjs
           WORKING_DIRECTORY "${CMAKE_CURRENT_SOURCE_DIR}")
  set_tests_properties(page.${suite} PROPERTIES ENVIRONMENT "PCFC=$<TARGET_FILE:pcfc>")
endforeach()
# The longest tests start first, so that none is left to run alone at the end.
set_tests_properties(page.stages PROPERTIES COST 100)
