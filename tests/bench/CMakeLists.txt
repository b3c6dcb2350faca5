# Benchmarks are built with the tests, and run by scripts/bench.
add_library(lightwarp_race STATIC race.c)
target_compile_definitions(lightwarp_race PUBLIC _DEFAULT_SOURCE)
target_link_libraries(lightwarp_race PUBLIC lightwarp_test_stage lightwarp_glad)

foreach(name IN ITEMS characters looks scaling)
    add_executable(bench_${name} ${name}.c)
    target_link_libraries(bench_${name} PRIVATE lightwarp_race)
    set_target_properties(bench_${name} PROPERTIES
        RUNTIME_OUTPUT_DIRECTORY "${PROJECT_BINARY_DIR}/tests")
    add_dependencies(bench_${name} lightwarp_test_plugins)
endforeach()
target_sources(bench_looks PRIVATE
    "${PROJECT_SOURCE_DIR}/hosts/cli/shots/sway.c" "${PROJECT_SOURCE_DIR}/hosts/cli/shots/turntable.c")

add_executable(bench_rays rays.c)
target_link_libraries(bench_rays PRIVATE lightwarp_core)
set_target_properties(bench_rays PROPERTIES RUNTIME_OUTPUT_DIRECTORY "${PROJECT_BINARY_DIR}/tests")

add_executable(bench_ranks ranks.c)
target_compile_definitions(bench_ranks PRIVATE _POSIX_C_SOURCE=200809L)
target_link_libraries(bench_ranks PRIVATE lightwarp Threads::Threads)
set_target_properties(bench_ranks PROPERTIES RUNTIME_OUTPUT_DIRECTORY "${PROJECT_BINARY_DIR}/tests")
