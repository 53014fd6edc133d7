# How the build holds the layers to the table in Layers.cmake. No layer has src/ on its include path, only a folder of
# links to what it may use. A path that climbs out of those would still be found, so the build refuses any such include:
# it runs this same file as a script.
if(CMAKE_SCRIPT_MODE_FILE)
  file(GLOB_RECURSE sources ${ROOT}/src/*.cpp ${ROOT}/src/*.hpp ${ROOT}/src/*.inl ${ROOT}/include/*.hpp)
  foreach(source IN LISTS sources)
    file(STRINGS ${source} lines REGEX "^[ \t]*#[ \t]*(include|define[ \t]+[A-Z_]*INCLUDE)[ \t]*[\"<](/|([^\">]*/)?\\.\\./)")
    if(lines)
      message(FATAL_ERROR "${source}: ${lines}: name a header from src/ or include/, as in \"support/math.hpp\"")
    endif()
  endforeach()
  file(TOUCH ${STAMP})
  return()
endif()

set(layer_views ${PROJECT_BINARY_DIR}/layers)
set(layers "")

file(GLOB_RECURSE layer_files CONFIGURE_DEPENDS src/*.cpp src/*.hpp src/*.inl include/*.hpp)
add_custom_command(
  OUTPUT ${layer_views}/includes.stamp
  COMMAND ${CMAKE_COMMAND} -DROOT=${PROJECT_SOURCE_DIR} -DSTAMP=${layer_views}/includes.stamp -P ${CMAKE_CURRENT_LIST_FILE}
  DEPENDS ${layer_files} ${CMAKE_CURRENT_LIST_FILE}
  COMMENT "Checking the paths of includes"
  VERBATIM)
add_custom_target(brickshot_layer_rules DEPENDS ${layer_views}/includes.stamp)

# brickshot_layer(<layer> <earlier layer or public header>...) makes the layer's folder of links.
function(brickshot_layer layer)
  set(view ${layer_views}/${layer})
  file(REMOVE_RECURSE ${view})
  foreach(used IN ITEMS ${layer} ${ARGN})
    if(used MATCHES "^brickshot")
      set(original ${PROJECT_SOURCE_DIR}/include/${used})
    elseif(used STREQUAL layer OR used IN_LIST layers)
      set(original ${PROJECT_SOURCE_DIR}/src/${used})
    else()
      message(FATAL_ERROR "${layer} cannot use ${used}, which is not a layer before it")
    endif()
    get_filename_component(folder ${view}/${used} DIRECTORY)
    file(MAKE_DIRECTORY ${folder})
    file(CREATE_LINK ${original} ${view}/${used} SYMBOLIC)
  endforeach()
  set(layers ${layers} ${layer} PARENT_SCOPE)
endfunction()

# Gives a target the headers of one layer.
function(brickshot_place_in_layer target layer)
  target_include_directories(${target} PRIVATE ${layer_views}/${layer})
  add_dependencies(${target} brickshot_layer_rules)
endfunction()
