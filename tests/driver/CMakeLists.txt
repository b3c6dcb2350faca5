# The renderer against drivers: the least one that is allowed, and ones that fail or are watched.
add_library(lightwarp_test_driver STATIC busy_scene.c)
target_link_libraries(lightwarp_test_driver PUBLIC lightwarp_test_host)

foreach(source IN ITEMS test_anisotropy.c test_calls.c test_no_room.c test_tables.c)
    lightwarp_add_test(${source} lightwarp_test_driver)
endforeach()
target_sources(test_no_room PRIVATE throw.cpp)
# These use what scripts/gl41 hides, so CI runs them without it too.
set_property(TEST test_anisotropy test_calls test_no_room test_tables PROPERTY LABELS newer_gl)
set_property(TEST test_anisotropy test_tables APPEND PROPERTY LABELS image)

# scripts/gl41 builds its own copy. This one gets the warnings and the lint.
add_library(least_gl OBJECT least_gl.c)
set(test_launcher "${PROJECT_SOURCE_DIR}/scripts/gl41")
lightwarp_add_test(test_gl41.c lightwarp_test_driver)
target_compile_definitions(test_gl41 PRIVATE _XOPEN_SOURCE=700)
lightwarp_add_test(test_texture_budget.c lightwarp_test_driver)
