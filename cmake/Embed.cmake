# brickshot_embed(<target> <file> <name>) compiles a file, such as a web page, into a target. A source reaches it with
#
#   namespace brickshot::embedded { std::string_view <name>(); }
#
# The build runs this same file as a script, to write the source.
if(CMAKE_SCRIPT_MODE_FILE)
  file(READ "${INPUT}" hex HEX)
  # Characters rather than a string, whose length the standard limits.
  string(REGEX REPLACE "(................................)" "\\1\n" hex "${hex}")
  string(REGEX REPLACE "([0-9a-f][0-9a-f])" "'\\\\x\\1'," characters "${hex}")
  file(WRITE "${OUTPUT}"
       "#include <string_view>\n"
       "namespace brickshot::embedded {\n"
       "std::string_view ${NAME}() {\n"
       "static constexpr char kBytes[] = {\n${characters}0};\n"
       "return {kBytes, sizeof(kBytes) - 1};\n"
       "}\n}\n")
  return()
endif()

function(brickshot_embed target file name)
  cmake_path(ABSOLUTE_PATH file)
  set(source ${CMAKE_CURRENT_BINARY_DIR}/embedded/${name}.cpp)
  add_custom_command(
    OUTPUT ${source}
    COMMAND ${CMAKE_COMMAND} -DINPUT=${file} -DOUTPUT=${source} -DNAME=${name} -P ${CMAKE_CURRENT_FUNCTION_LIST_FILE}
    DEPENDS ${file} ${CMAKE_CURRENT_FUNCTION_LIST_FILE}
    VERBATIM)
  # In the target itself, the command would hold back all its sources until the libraries that it links were built.
  add_library(brickshot_embedded_${name} OBJECT ${source})
  brickshot_configure(brickshot_embedded_${name})
  target_sources(${target} PRIVATE $<TARGET_OBJECTS:brickshot_embedded_${name}>)
endfunction()
