# The programs with their manual, shell completion and sample scenes.
include(GNUInstallDirs)

install(TARGETS brickshot_program brickshot_ldview)
install(TARGETS brickshot_server DESTINATION ${CMAKE_INSTALL_LIBEXECDIR}/brickshot)
install(FILES README.md LICENSE TYPE DOC)
install(DIRECTORY docs TYPE DOC PATTERN *.service EXCLUDE)
install(CODE "set(unit_source [[${PROJECT_SOURCE_DIR}/docs/server/brickshot@.service]])
              set(unit_program [[${CMAKE_INSTALL_BINDIR}/brickshot]])
              set(unit_folders lib/systemd/system [[${CMAKE_INSTALL_DOCDIR}/docs/server]])")
install(SCRIPT cmake/InstallUnit.cmake)
install(FILES scenes/demo.mpd DESTINATION ${CMAKE_INSTALL_DATADIR}/brickshot/scenes)
install(DIRECTORY scenes/ldraw scenes/portable DESTINATION ${CMAKE_INSTALL_DATADIR}/brickshot/scenes)
install(PROGRAMS tools/slurm-batch DESTINATION ${CMAKE_INSTALL_DATADIR}/brickshot)

find_program(BRICKSHOT_PYTHON python3)
mark_as_advanced(BRICKSHOT_PYTHON)
if(CMAKE_CROSSCOMPILING OR NOT BRICKSHOT_PYTHON)
  message(WARNING "There will be no man page or shell completion: making them runs python3 and the built program.")
  return()
endif()

set(manual ${PROJECT_BINARY_DIR}/manual)
file(GLOB manual_sources CONFIGURE_DEPENDS tools/manual/*.py tools/manual/*.in)
add_custom_command(
  OUTPUT ${manual}/brickshot.1 ${manual}/brickshot.bash ${manual}/_brickshot ${manual}/brickshot.fish
  COMMAND ${BRICKSHOT_PYTHON} -B ${PROJECT_SOURCE_DIR}/tools/manual/generate.py $<TARGET_FILE:brickshot_program> ${manual}
  DEPENDS brickshot_program $<TARGET_NAME_IF_EXISTS:brickshot_server> ${manual_sources}
  COMMENT "Generating the man page and shell completion"
  VERBATIM)
add_custom_target(brickshot_manual ALL DEPENDS ${manual}/brickshot.1)

install(FILES ${manual}/brickshot.1 DESTINATION ${CMAKE_INSTALL_MANDIR}/man1)
install(FILES ${manual}/brickshot.bash DESTINATION ${CMAKE_INSTALL_DATADIR}/bash-completion/completions RENAME brickshot)
install(FILES ${manual}/_brickshot DESTINATION ${CMAKE_INSTALL_DATADIR}/zsh/site-functions)
install(FILES ${manual}/brickshot.fish DESTINATION ${CMAKE_INSTALL_DATADIR}/fish/vendor_completions.d)
