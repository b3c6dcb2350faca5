# The library as a host program meets it, with GL's debug output on.
add_library(lightwarp_test_host STATIC host.c)
target_link_libraries(lightwarp_test_host PUBLIC lightwarp_test_stage lightwarp_glad)

file(GLOB embed_tests CONFIGURE_DEPENDS test_*.c)
foreach(source IN LISTS embed_tests)
    lightwarp_add_test("${source}" lightwarp_test_host Threads::Threads)
    # They compile many programs to draw a few pixels with each, so llvmpipe need not optimise.
    cmake_path(GET source STEM name)
    set_property(TEST ${name} APPEND PROPERTY ENVIRONMENT GALLIVM_PERF=nopt)
endforeach()
