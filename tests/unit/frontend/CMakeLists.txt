# It links no back end, so it would not build if the front ends came to need one.
pcfc_unit_test(frontend SOURCES frontend_test.cpp render_test.cpp USES frontend)
