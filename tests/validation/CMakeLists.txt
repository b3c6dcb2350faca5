# A small version of the comparison in docs/validation.md.
find_package(Python3 3.10 REQUIRED COMPONENTS Interpreter)
add_test(NAME test_validation COMMAND Python3::Interpreter -B
    "${CMAKE_CURRENT_SOURCE_DIR}/validate.py" $<TARGET_FILE:lightwarp_cli> --quick)
lightwarp_test_environment(test_validation)
set_property(TEST test_validation PROPERTY COST 20) # The longest start first.
