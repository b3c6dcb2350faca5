# The library as a host program meets it, with GL's debug output on.
add_library(lightwarp_test_host STATIC host.c misuse.c)
target_link_libraries(lightwarp_test_host PUBLIC lightwarp_test_stage lightwarp_glad)

file(GLOB embed_tests CONFIGURE_DEPENDS test_*.c)
foreach(source IN LISTS embed_tests)
    lightwarp_add_test("${source}" lightwarp_test_host Threads::Threads)
endforeach()
# These meet the state that OpenGL has gained since 4.1, so CI runs them without its cap too.
set_property(TEST test_host_state test_compositing PROPERTY LABELS newer_gl)
set_property(TEST test_host_state test_compositing test_matrices APPEND PROPERTY LABELS image)
# It weighs the heap, where llvmpipe's threads would hold a block more or less as they happen to run.
set_property(TEST test_changes APPEND PROPERTY ENVIRONMENT LP_NUM_THREADS=0)

# The shipped plugins' own sources, each with another name for its entry.
foreach(plugin gooch linear valve color_correction)
    file(GLOB sources CONFIGURE_DEPENDS "${PROJECT_SOURCE_DIR}/plugins/${plugin}/*.c")
    file(GLOB shaders CONFIGURE_DEPENDS "${PROJECT_SOURCE_DIR}/plugins/${plugin}/*.glsl")
    add_library(linked_${plugin} OBJECT ${sources})
    lightwarp_embed(linked_${plugin} ${shaders})
    target_link_libraries(linked_${plugin} PRIVATE lightwarp::headers PkgConfig::CJSON)
    target_compile_definitions(linked_${plugin} PRIVATE lw_plugin_entry=linked_${plugin})
    target_link_libraries(test_one_program PRIVATE linked_${plugin})
endforeach()
