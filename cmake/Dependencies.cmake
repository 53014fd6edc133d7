# Everything comes from the system's packages; tools/install-packages names them.
find_package(TBB REQUIRED)
find_package(fmt REQUIRED)

add_library(brickshot_headers INTERFACE)
foreach(header glm/glm.hpp hwy/highway.h stb/stb_image_write.h fast_float/fast_float.h CLI/CLI.hpp nlohmann/json.hpp
               libdeflate.h spng.h minizip/unzip.h)
  string(MAKE_C_IDENTIFIER "BRICKSHOT_DIR_${header}" variable)
  find_path(${variable} ${header} REQUIRED)
  mark_as_advanced(${variable})
  target_include_directories(brickshot_headers SYSTEM INTERFACE ${${variable}})
endforeach()

find_library(BRICKSHOT_DEFLATE_LIBRARY deflate REQUIRED)
find_library(BRICKSHOT_SPNG_LIBRARY spng REQUIRED)
find_library(BRICKSHOT_MINIZIP_LIBRARY minizip REQUIRED)
