# `cpack` in the build folder makes a .deb for the system that it runs on.
set(CPACK_GENERATOR DEB)
set(CPACK_PACKAGE_CONTACT "The brickshot authors" CACHE STRING "The maintainer that the package names")
set(CPACK_PACKAGE_DESCRIPTION
    "brickshot turns LDraw parts and models into PNG images without a display or a\nGPU. The package holds the programs, and a C++ library with its CMake package.")
set(CPACK_STRIP_FILES ON)
set(CPACK_INSTALL_DEFAULT_DIRECTORY_PERMISSIONS OWNER_READ OWNER_WRITE OWNER_EXECUTE GROUP_READ GROUP_EXECUTE WORLD_READ
                                                WORLD_EXECUTE)
set(CPACK_PRE_BUILD_SCRIPTS ${CMAKE_CURRENT_LIST_DIR}/DebianLayout.cmake)

set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
set(CPACK_DEBIAN_PACKAGE_SECTION graphics)
set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
# Only find_package(brickshot) needs these.
set(CPACK_DEBIAN_PACKAGE_RECOMMENDS "libdeflate-dev, libfmt-dev, libgif-dev, libspng-dev, libtbb-dev, libutf8proc-dev, libwebp-dev, zlib1g-dev")
set(CPACK_DEBIAN_PACKAGE_SUGGESTS ldraw-parts)
include(CPack)
