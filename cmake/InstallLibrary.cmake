# The library, its headers and the package for find_package(brickshot).
include(CMakePackageConfigHelpers)
include(GNUInstallDirs)

set(package_folder ${CMAKE_INSTALL_LIBDIR}/cmake/brickshot)
install(TARGETS brickshot EXPORT brickshotTargets INCLUDES DESTINATION ${CMAKE_INSTALL_INCLUDEDIR})
install(DIRECTORY include/brickshot TYPE INCLUDE)
install(EXPORT brickshotTargets NAMESPACE brickshot:: DESTINATION ${package_folder})
write_basic_package_version_file(brickshotConfigVersion.cmake COMPATIBILITY SameMajorVersion)
install(FILES cmake/brickshotConfig.cmake cmake/Codecs.cmake cmake/RareCodecs.cmake
              ${PROJECT_BINARY_DIR}/brickshotConfigVersion.cmake
        DESTINATION ${package_folder})
