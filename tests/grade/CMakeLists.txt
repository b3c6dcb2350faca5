# Colour tables: their files and operators, then the effect beside OpenColorIO.
lightwarp_add_test(test_lut.c lightwarp)
lightwarp_add_test(test_color_correction.c lightwarp_test_stage)
target_compile_definitions(test_color_correction PRIVATE _XOPEN_SOURCE=700)
set_property(TEST test_color_correction PROPERTY LABELS image)
