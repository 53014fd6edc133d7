# brickshot_codec::rare: the encoders and Unicode tables that most runs never use. A program takes them from their static
# archives where those exist, so that it does not load them at every start. The archives cannot go into a shared object.
# Codecs.cmake includes this file, for the build and for the installed package.
set(brickshot_rare_shared "")
set(brickshot_rare_static "")
foreach(brickshot_codec webp sharpyuv gif utf8proc)
  string(TOUPPER BRICKSHOT_${brickshot_codec} brickshot_codec_variable)
  find_library(${brickshot_codec_variable}_LIBRARY ${brickshot_codec})
  find_library(${brickshot_codec_variable}_ARCHIVE NAMES lib${brickshot_codec}.a ${brickshot_codec})
  mark_as_advanced(${brickshot_codec_variable}_LIBRARY ${brickshot_codec_variable}_ARCHIVE)
  if(${brickshot_codec_variable}_LIBRARY)
    list(APPEND brickshot_rare_shared ${${brickshot_codec_variable}_LIBRARY})
    list(APPEND brickshot_rare_static ${${brickshot_codec_variable}_ARCHIVE})
  elseif(NOT brickshot_codec STREQUAL sharpyuv) # It is a part of libwebp before 1.3.
    list(APPEND brickshot_missing_codecs lib${brickshot_codec})
  endif()
endforeach()

if(NOT TARGET brickshot_codec::rare)
  add_library(brickshot_codec::rare INTERFACE IMPORTED)
  set(brickshot_is_program "$<STREQUAL:$<TARGET_PROPERTY:TYPE>,EXECUTABLE>")
  foreach(brickshot_static brickshot_shared IN ZIP_LISTS brickshot_rare_static brickshot_rare_shared)
    target_link_libraries(brickshot_codec::rare INTERFACE
                          "$<IF:${brickshot_is_program},${brickshot_static},${brickshot_shared}>")
  endforeach()
endif()
