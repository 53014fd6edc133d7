# CPack runs this on the staged files, to put them where Debian looks for them.
set(share ${CPACK_TEMPORARY_DIRECTORY}${CPACK_PACKAGING_INSTALL_PREFIX}/share)
file(COPY_FILE ${share}/doc/brickshot/LICENSE ${share}/doc/brickshot/copyright)
if(EXISTS ${share}/man)
  file(RENAME ${share}/zsh/site-functions ${share}/zsh/vendor-completions)
  execute_process(COMMAND gzip -9 --no-name --recursive ${share}/man COMMAND_ERROR_IS_FATAL ANY)
endif()

# The units name the program where it was staged.
file(GLOB_RECURSE units ${CPACK_TEMPORARY_DIRECTORY}/*.service)
foreach(path IN LISTS units)
  file(READ "${path}" unit)
  string(REGEX REPLACE "ExecStart=[^\n]* serve " "ExecStart=${CPACK_PACKAGING_INSTALL_PREFIX}/bin/brickshot serve " unit "${unit}")
  file(WRITE "${path}" "${unit}")
endforeach()
