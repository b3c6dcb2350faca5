# These tests know the library by its public API alone.
add_library(lightwarp_test_stage STATIC stage.c shapes.c optics.c lit_sphere.c standard_model.c)
target_link_libraries(lightwarp_test_stage PUBLIC
    lightwarp_test_support lightwarp_headless lightwarp)

file(GLOB image_tests CONFIGURE_DEPENDS test_*.c)
foreach(source IN LISTS image_tests)
    lightwarp_add_test("${source}" lightwarp_test_stage lightwarp_glad)
    cmake_path(GET source STEM name)
    set_property(TEST ${name} PROPERTY LABELS image)
endforeach()
target_compile_definitions(test_sample_models PRIVATE _XOPEN_SOURCE=700)
target_compile_definitions(test_light_warps PRIVATE _XOPEN_SOURCE=700)
target_compile_definitions(test_work_ahead PRIVATE _XOPEN_SOURCE=700)
# Most of its time is llvmpipe's compiler, which narrower vectors give less to do.
set_property(TEST test_sample_models APPEND PROPERTY ENVIRONMENT LP_NATIVE_VECTOR_WIDTH=128)
set_property(TEST test_sample_models APPEND PROPERTY LABELS slow)
set_property(TEST test_sample_models PROPERTY COST 100) # The longest start first.
