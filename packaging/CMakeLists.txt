# The programs and the runtime have their install rules beside their targets.
install(FILES pcfc.1 pcf-mark.1 pcf-test.1 DESTINATION share/man/man1)
foreach(tool IN ITEMS pcf-fuzz pcf-reduce)
  install(FILES pcf-test.1 DESTINATION share/man/man1 RENAME ${tool}.1)
endforeach()
install(FILES pcfc.bash DESTINATION share/bash-completion/completions RENAME pcfc)
install(DIRECTORY ../editors DESTINATION share/pcfc PATTERN node_modules EXCLUDE)
install(FILES ../README.md DESTINATION share/doc/pcfc)
install(DIRECTORY ../docs ../pcf-examples DESTINATION share/doc/pcfc)

set(CPACK_GENERATOR DEB TGZ)
# Debian's format needs an address. The project has none, so this is one that cannot be reached.
set(CPACK_PACKAGE_CONTACT "The pcfc project <pcfc@pcfc.invalid>" CACHE STRING "Who made the package")
set(CPACK_PACKAGE_DESCRIPTION_SUMMARY "optimizing compiler for PCF")
set(CPACK_PACKAGE_DESCRIPTION
    "pcfc infers the types of a PCF program, translates it into the linear
calculus L_rec, optimises it, and makes a native executable.")
set(CPACK_STRIP_FILES ON)
# Otherwise a package takes its folders' modes from the packager's umask.
set(CPACK_INSTALL_DEFAULT_DIRECTORY_PERMISSIONS
    OWNER_READ OWNER_WRITE OWNER_EXECUTE GROUP_READ GROUP_EXECUTE WORLD_READ WORLD_EXECUTE)

set(CPACK_PRE_BUILD_SCRIPTS "${CMAKE_CURRENT_SOURCE_DIR}/debian.cmake")
set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
set(CPACK_DEBIAN_PACKAGE_SECTION devel)
set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
# What linking a compiled program takes: only these two compilers are sure to give `cc`.
# dpkg-shlibdeps adds what pcfc itself loads.
set(CPACK_DEBIAN_PACKAGE_DEPENDS "gcc | clang, libc6-dev, libgmp-dev")
set(CPACK_DEBIAN_PACKAGE_SUGGESTS "gdb, graphviz")
include(CPack)
