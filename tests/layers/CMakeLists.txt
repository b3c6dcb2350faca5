# The script that scripts/lint runs on the real tree.
find_package(Python3 3.10 REQUIRED COMPONENTS Interpreter)
add_test(NAME test_check_layers
         COMMAND Python3::Interpreter -B "${CMAKE_CURRENT_SOURCE_DIR}/test_check_layers.py")
