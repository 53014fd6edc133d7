brickshot_sources(ldview_sources apps/ldview)
add_executable(brickshot_ldview ${ldview_sources})
brickshot_configure(brickshot_ldview apps)
brickshot_use_fast_allocator(brickshot_ldview)
set_target_properties(brickshot_ldview PROPERTIES OUTPUT_NAME brickshot-ldview)
target_link_libraries(brickshot_ldview PRIVATE brickshot_front)
# GCC 12 sees an overflow in fmt 9's parser of fill characters, past a length check that rules it out.
target_compile_options(brickshot_ldview PRIVATE $<$<CXX_COMPILER_ID:GNU>:-Wno-stringop-overflow>)
