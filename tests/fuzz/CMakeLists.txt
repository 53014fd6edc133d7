# tools/fuzz builds these, with the flags that instrument the library too.
foreach(name text archive ini)
  add_executable(fuzz_${name} ${name}_fuzzer.cpp)
  brickshot_configure(fuzz_${name})
  target_link_libraries(fuzz_${name} PRIVATE brickshot brickshot_codec::deflate)
  target_link_options(fuzz_${name} PRIVATE -fsanitize=fuzzer)
endforeach()
foreach(source common/line_reader ldview/keys ldview/numbers)
  target_sources(fuzz_ini PRIVATE ${PROJECT_SOURCE_DIR}/src/apps/${source}.cpp)
endforeach()

# Following the branches of the pixel loops would slow each run, and lead nowhere in the parsers.
set_source_files_properties(${PROJECT_SOURCE_DIR}/src/raster/kernels.cpp ${PROJECT_SOURCE_DIR}/src/shading/kernels.cpp
                            TARGET_DIRECTORY brickshot PROPERTIES COMPILE_OPTIONS -fno-sanitize=fuzzer-no-link)
