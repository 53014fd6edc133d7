# Imported targets for the linked libraries that have no CMake package. The build and the installed package both read
# this file, so that the package names no path of the machine that built it.
set(brickshot_missing_codecs "")
foreach(brickshot_codec deflate spng minizip z)
  string(TOUPPER BRICKSHOT_${brickshot_codec}_LIBRARY brickshot_codec_variable)
  find_library(${brickshot_codec_variable} ${brickshot_codec})
  mark_as_advanced(${brickshot_codec_variable})
  if(NOT ${brickshot_codec_variable})
    list(APPEND brickshot_missing_codecs lib${brickshot_codec})
  elseif(NOT TARGET brickshot_codec::${brickshot_codec})
    add_library(brickshot_codec::${brickshot_codec} UNKNOWN IMPORTED)
    set_target_properties(brickshot_codec::${brickshot_codec} PROPERTIES IMPORTED_LOCATION ${${brickshot_codec_variable}})
  endif()
endforeach()
