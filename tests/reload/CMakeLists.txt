# One plugin in three colours. The last two are linked so that they can never be unmapped.
foreach(channel 0 1 2)
    lightwarp_add_plugin(lightwarp_test_paint${channel} paint.c paint.glsl)
    target_compile_definitions(lightwarp_test_paint${channel} PRIVATE CHANNEL=${channel})
    set_target_properties(lightwarp_test_paint${channel} PROPERTIES
        OUTPUT_NAME paint${channel} LIBRARY_OUTPUT_DIRECTORY "${PROJECT_BINARY_DIR}/tests/paints")
    list(APPEND paints lightwarp_test_paint${channel})
endforeach()
target_link_options(lightwarp_test_paint1 PRIVATE -Wl,-z,nodelete)
target_link_options(lightwarp_test_paint2 PRIVATE -Wl,-z,nodelete)

lightwarp_add_test(test_reload.c lightwarp_test_stage lightwarp_glad)
target_compile_definitions(test_reload PRIVATE _XOPEN_SOURCE=700)
add_dependencies(test_reload ${paints})

# It counts descriptors, and Mesa's cache opens files from a thread of its own, when it likes.
set_property(TEST test_reload APPEND PROPERTY ENVIRONMENT MESA_SHADER_CACHE_DISABLE=true)
