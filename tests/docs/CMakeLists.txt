# The manual's links, paths and snippets. It borrows the harness of the programs' tests.
find_package(Python3 3.10 REQUIRED COMPONENTS Interpreter)
add_test(NAME test_docs COMMAND Python3::Interpreter -B "${CMAKE_CURRENT_SOURCE_DIR}/test_docs.py")
lightwarp_test_environment(test_docs)
set_property(TEST test_docs APPEND PROPERTY ENVIRONMENT
    "LW_TEST_BUILD_DIR=${PROJECT_BINARY_DIR}" "PYTHONPATH=${PROJECT_SOURCE_DIR}/tests/hosts")
