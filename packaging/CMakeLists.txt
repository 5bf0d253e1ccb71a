# What `cmake --install` installs, and the packages that `cpack` makes of that.
include(CMakePackageConfigHelpers)
include(GNUInstallDirs)

set_target_properties(readback PROPERTIES EXPORT_NAME program)
set_target_properties(readback_runtime PROPERTIES EXPORT_NAME runtime)
set_target_properties(readback_archive PROPERTIES EXPORT_NAME readback)
install(TARGETS readback readback_runtime EXPORT readback-targets
        INCLUDES DESTINATION "${CMAKE_INSTALL_INCLUDEDIR}")
install(TARGETS readback_archive EXPORT readback-library-targets)
install(DIRECTORY ../runtime/readback ../include/readback TYPE INCLUDE)

set(config "${CMAKE_INSTALL_LIBDIR}/cmake/readback")
set(grammars "${CMAKE_INSTALL_DATADIR}/readback/grammars")
configure_package_config_file(
  readback-config.cmake.in readback-config.cmake INSTALL_DESTINATION "${config}" PATH_VARS grammars
  NO_SET_AND_CHECK_MACRO NO_CHECK_REQUIRED_COMPONENTS_MACRO)
write_basic_package_version_file(readback-config-version.cmake COMPATIBILITY SameMinorVersion)
install(EXPORT readback-targets NAMESPACE readback:: DESTINATION "${config}")
install(EXPORT readback-library-targets NAMESPACE readback:: DESTINATION "${config}")
install(FILES "${CMAKE_CURRENT_BINARY_DIR}/readback-config.cmake"
              "${CMAKE_CURRENT_BINARY_DIR}/readback-config-version.cmake"
              ../cmake/readback-add-parser.cmake DESTINATION "${config}")

install(FILES ../README.md TYPE DOC)
install(DIRECTORY ../docs ../examples TYPE DOC)
install(DIRECTORY ../grammars/ DESTINATION "${grammars}")
install(FILES completion.bash RENAME readback
        DESTINATION "${CMAKE_INSTALL_DATADIR}/bash-completion/completions")

# The program describes its own options, so the man page needs one that runs here.
if(NOT CMAKE_CROSSCOMPILING)
  add_custom_command(
    OUTPUT readback.1
    COMMAND "${CMAKE_COMMAND}" "-DPROGRAM=$<TARGET_FILE:readback>" "-DVERSION=${PROJECT_VERSION}"
            -DOUTPUT=readback.1 -P "${CMAKE_CURRENT_SOURCE_DIR}/man-page.cmake"
    DEPENDS readback man-page.cmake readback.1.in
    VERBATIM)
  add_custom_target(readback_man_page ALL DEPENDS readback.1)
  install(FILES "${CMAKE_CURRENT_BINARY_DIR}/readback.1" DESTINATION "${CMAKE_INSTALL_MANDIR}/man1")
endif()

set(CPACK_GENERATOR DEB TGZ)
set(CPACK_PACKAGE_CONTACT "The Readback developers")
set(CPACK_PACKAGE_DESCRIPTION
    "Readback takes the EBNF that a language report or an RFC prints, and makes a
parser of it. This package has the program, the header-only runtime, the
library that loads grammars at run time, and the files for CMake.")
set(CPACK_STRIP_FILES ON)
set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
set(CPACK_DEBIAN_PACKAGE_RECOMMENDS "libfmt-dev, libicu-dev")
include(CPack)
