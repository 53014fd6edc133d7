# brickshot_use_fast_allocator(<program>). The library leaves the choice of an allocator to its users.
find_package(mimalloc QUIET)
if(NOT mimalloc_FOUND)
  message(WARNING "mimalloc was not found, so the programs will be slower. Run tools/install-packages.")
endif()

function(brickshot_use_fast_allocator program)
  # A sanitizer brings its own.
  if(mimalloc_FOUND AND NOT CMAKE_CXX_FLAGS MATCHES "-fsanitize")
    target_sources(${program} PRIVATE ${PROJECT_SOURCE_DIR}/src/apps/cli/allocator/huge_pages.cpp
                                      ${PROJECT_SOURCE_DIR}/src/apps/cli/allocator/operator_new.cpp)
    target_link_libraries(${program} PRIVATE mimalloc)
  endif()
endfunction()
