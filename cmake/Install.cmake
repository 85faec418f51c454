include(GNUInstallDirs)
include(CMakePackageConfigHelpers)

install(TARGETS fairset EXPORT fairset INCLUDES DESTINATION ${CMAKE_INSTALL_INCLUDEDIR})
install(TARGETS fairset_cbc LIBRARY DESTINATION ${CMAKE_INSTALL_LIBDIR})
install(DIRECTORY core/include/ formats/include/ reductions/include/ evidence/include/ TYPE INCLUDE)
install(FILES LICENSE TYPE DOC RENAME copyright)
install(DIRECTORY docs examples TYPE DOC PATTERN build EXCLUDE)

if(FAIRSET_CLI)
  # The program finds the library from its own place, so an installed tree can be moved.
  file(RELATIVE_PATH library_from_program ${CMAKE_INSTALL_FULL_BINDIR} ${CMAKE_INSTALL_FULL_LIBDIR})
  set_target_properties(fairset_cli PROPERTIES INSTALL_RPATH "$ORIGIN/${library_from_program}")
  install(TARGETS fairset_cli)
  # A cross build cannot write these.
  set(manual ${PROJECT_BINARY_DIR}/cli)
  install(FILES ${manual}/fairset.1 DESTINATION ${CMAKE_INSTALL_MANDIR}/man1 OPTIONAL)
  install(FILES ${manual}/fairset.bash DESTINATION ${CMAKE_INSTALL_DATADIR}/bash-completion/completions
    RENAME fairset OPTIONAL)
  install(FILES ${manual}/_fairset DESTINATION ${CMAKE_INSTALL_DATADIR}/zsh/site-functions OPTIONAL)
endif()

set(package_folder ${CMAKE_INSTALL_LIBDIR}/cmake/fairset)
install(EXPORT fairset NAMESPACE fairset:: FILE fairset-targets.cmake DESTINATION ${package_folder})
write_basic_package_version_file(fairset-config-version.cmake COMPATIBILITY SameMajorVersion)
install(FILES cmake/fairset-config.cmake ${PROJECT_BINARY_DIR}/fairset-config-version.cmake
  DESTINATION ${package_folder})

if(PROJECT_IS_TOP_LEVEL)
  set(CPACK_GENERATOR DEB)
  set(CPACK_PACKAGE_CONTACT "The fairset project" CACHE STRING "The Maintainer of the .deb")
  set(CPACK_PACKAGE_DESCRIPTION "A command line and a C++ library for ranking, matching and independent sets.")
  set(CPACK_STRIP_FILES ON)
  set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
  set(CPACK_DEBIAN_PACKAGE_SECTION math)
  # dpkg-shlibdeps adds the shared libraries; these are what the public headers include.
  set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
  set(CPACK_DEBIAN_PACKAGE_DEPENDS "nlohmann-json3-dev (>= 3.11)")
  set(CPACK_DEBIAN_PACKAGE_SUGGESTS libboost-graph-dev)
  set(CPACK_DEBIAN_PACKAGE_GENERATE_SHLIBS ON)
  include(CPack)
endif()
