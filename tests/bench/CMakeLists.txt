# Benchmarks are built with the tests, and run by hand.
add_executable(bench_characters characters.c)
target_compile_definitions(bench_characters PRIVATE _POSIX_C_SOURCE=200809L)
target_link_libraries(bench_characters PRIVATE lightwarp_test_stage lightwarp_glad)
set_target_properties(bench_characters PROPERTIES
    RUNTIME_OUTPUT_DIRECTORY "${PROJECT_BINARY_DIR}/tests")
add_dependencies(bench_characters lightwarp_test_plugins)
