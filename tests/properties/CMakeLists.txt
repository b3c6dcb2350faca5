# What must hold for any input, tried on seeded random ones. LW_TEST_SEEDS=N tries N of them.
add_library(lightwarp_test_chance STATIC chance.c)
target_link_libraries(lightwarp_test_chance PUBLIC lightwarp_test_support)

foreach(name IN ITEMS bakes charts scenes)
    lightwarp_add_test(test_any_${name}.c lightwarp_test_chance lightwarp_core)
endforeach()
lightwarp_add_test(test_any_shading.c lightwarp_test_chance lightwarp_test_stage ${CMAKE_DL_LIBS})
lightwarp_embed(test_any_shading judge_head.glsl judge_tail.glsl)
