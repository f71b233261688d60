# What `cmake --install` and `cpack` put in place.
include(GNUInstallDirs)
include(CMakePackageConfigHelpers)

set(experiments ${PROJECT_SOURCE_DIR}/experiments)
set(package_folder ${CMAKE_INSTALL_LIBDIR}/cmake/tvnet)

install(TARGETS tvnet)
install(TARGETS tvnet_api EXPORT tvnet INCLUDES DESTINATION ${CMAKE_INSTALL_INCLUDEDIR})
install(DIRECTORY ${experiments}/interfaces/cpp/include/ TYPE INCLUDE)
install(EXPORT tvnet NAMESPACE tvnet:: FILE tvnetConfig.cmake DESTINATION ${package_folder})
# A program written against any release builds against every later one.
write_basic_package_version_file(tvnetConfigVersion.cmake COMPATIBILITY AnyNewerVersion)
install(FILES ${PROJECT_BINARY_DIR}/tvnetConfigVersion.cmake DESTINATION ${package_folder})

install(DIRECTORY ${experiments}/configs ${experiments}/examples ${experiments}/workflow
  DESTINATION ${CMAKE_INSTALL_DATADIR}/tvnet
  USE_SOURCE_PERMISSIONS
  PATTERN __pycache__ EXCLUDE
  PATTERN .snakemake EXCLUDE)
install(DIRECTORY ${PROJECT_SOURCE_DIR}/docs TYPE DOC)
install(FILES README.md TYPE DOC OPTIONAL)
install(FILES CITATION.cff TYPE DOC)
install(FILES LICENSE TYPE DOC RENAME copyright)

set(CPACK_GENERATOR DEB)
set(CPACK_STRIP_FILES ON)
set(CPACK_PACKAGE_CONTACT "The tvnet authors")
set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
set(CPACK_DEBIAN_PACKAGE_SECTION science)
set(CPACK_DEBIAN_PACKAGE_DESCRIPTION
  "Runs simulation studies of time-varying network inference, and fits the model to\n\
single-cell time courses. Includes a small C++ library and a Snakemake workflow.")
set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
set(CPACK_DEBIAN_PACKAGE_GENERATE_SHLIBS ON)
set(CPACK_DEBIAN_PACKAGE_GENERATE_SHLIBS_POLICY ">=")
set(CPACK_DEBIAN_PACKAGE_DEPENDS "gnuplot-nox | gnuplot, fonts-dejavu-core, libsqlite3-0 (>= 3.31)")
set(CPACK_DEBIAN_PACKAGE_SUGGESTS "snakemake, r-cran-glmnet, python3-sklearn, python3-pandas")
include(CPack)
