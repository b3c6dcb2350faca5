# The effect plugins; and the core's side of them, tried with effects that exist only here.
lightwarp_add_plugin(lightwarp_test_effects effects.c)
set_target_properties(lightwarp_test_effects PROPERTIES
    LIBRARY_OUTPUT_DIRECTORY "${PROJECT_BINARY_DIR}/tests/effects")
file(GLOB effect_shaders CONFIGURE_DEPENDS *.glsl)
lightwarp_embed(lightwarp_test_effects ${effect_shaders})

add_library(lightwarp_test_cards STATIC cards.c)
target_link_libraries(lightwarp_test_cards PUBLIC lightwarp_test_stage)

lightwarp_add_test(test_bloom.c lightwarp_test_cards)
lightwarp_add_test(test_effects.c lightwarp_test_cards)
lightwarp_add_test(test_post_chain.c lightwarp_test_cards)
add_dependencies(test_post_chain lightwarp_test_effects)
set_property(TEST test_bloom test_effects test_post_chain PROPERTY LABELS image)
