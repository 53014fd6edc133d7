add_executable(brickshot_floor floor.cpp)
brickshot_configure(brickshot_floor)
set_target_properties(brickshot_floor PROPERTIES OUTPUT_NAME brickshot-floor RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})
target_link_libraries(brickshot_floor PRIVATE brickshot)

add_library(brickshot_serial_probe MODULE serial_probe.cpp)
brickshot_configure(brickshot_serial_probe)
set_target_properties(brickshot_serial_probe PROPERTIES PREFIX "" OUTPUT_NAME brickshot-serial-probe
                                                        LIBRARY_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})
target_link_libraries(brickshot_serial_probe PRIVATE TBB::tbb ${CMAKE_DL_LIBS})
