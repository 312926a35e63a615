# What is installed beside the program and its plugins, and the Debian package.
include(CMakePackageConfigHelpers)

set(package_dir "${CMAKE_INSTALL_LIBDIR}/cmake/circa")
install(TARGETS circa circa_sdk EXPORT circa-targets
        INCLUDES DESTINATION "${CMAKE_INSTALL_INCLUDEDIR}")
install(EXPORT circa-targets NAMESPACE circa:: DESTINATION "${package_dir}")
write_basic_package_version_file(circa-config-version.cmake COMPATIBILITY AnyNewerVersion)
install(FILES "${CMAKE_CURRENT_BINARY_DIR}/circa-config-version.cmake" DESTINATION "${package_dir}")
install(DIRECTORY ../sdk/cmake/ DESTINATION "${package_dir}")
install(DIRECTORY ../sdk/include/circa TYPE INCLUDE)
# examples/embed needs the core, which is not installed.
install(DIRECTORY ../sdk/template ../examples DESTINATION "${CMAKE_INSTALL_DATADIR}/circa"
        PATTERN build EXCLUDE PATTERN embed EXCLUDE)
install(DIRECTORY ../docs TYPE DOC)
install(FILES ../README.md TYPE DOC)
install(FILES ../LICENSE TYPE DOC RENAME copyright)
install(FILES circa.bash DESTINATION "${CMAKE_INSTALL_DATADIR}/bash-completion/completions"
        RENAME circa)

add_custom_command(OUTPUT circa.1 DEPENDS circa make-man-page
                   COMMAND "${CMAKE_CURRENT_SOURCE_DIR}/make-man-page" $<TARGET_FILE:circa> circa.1)
add_custom_target(circa_man_page ALL DEPENDS circa.1)
# Optional, so that a build of the target `circa` alone can still be installed.
install(FILES "${CMAKE_CURRENT_BINARY_DIR}/circa.1" DESTINATION "${CMAKE_INSTALL_MANDIR}/man1" OPTIONAL)

set(CPACK_GENERATOR DEB)
set(CPACK_STRIP_FILES ON)
set(CPACK_PACKAGE_CONTACT "The circa developers")
set(CPACK_PACKAGE_DESCRIPTION
    "Solvers for the least sum of radii or diameters and for capacitated facility
location, with an SDK for writing more.")
set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
set(CPACK_DEBIAN_PACKAGE_SECTION science)
set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
set(CPACK_DEBIAN_PACKAGE_DEPENDS libtbb-dev)  # find_package(circa) needs it.
set(CPACK_DEBIAN_PACKAGE_SUGGESTS "cmake, g++, make")
include(CPack)
