# The fuzzing harnesses. Any build replays their seeds; scripts/fuzz links them with libFuzzer.
set(seeds "${CMAKE_CURRENT_BINARY_DIR}/seeds")
file(GLOB seed_scripts CONFIGURE_DEPENDS seeds/*.py)
add_custom_command(OUTPUT "${seeds}/stamp"
    COMMAND /usr/bin/python3 -B "${CMAKE_CURRENT_SOURCE_DIR}/seeds/write.py" "${seeds}"
    DEPENDS ${seed_scripts} VERBATIM)

file(GLOB runners CONFIGURE_DEPENDS run_*.c)
add_library(fuzz_harness STATIC harness.c ${runners} "${seeds}/stamp")
target_link_libraries(fuzz_harness PUBLIC lightwarp_test_support lightwarp_core)
target_compile_definitions(fuzz_harness PUBLIC LW_FUZZ_SEEDS="${seeds}" PRIVATE _XOPEN_SOURCE=700)
lightwarp_add_test(test_fuzz.c fuzz_harness lightwarp_core)

add_library(fuzz_entry OBJECT libfuzzer.c mutator.c)
target_link_libraries(fuzz_entry PUBLIC fuzz_harness)
if(LIGHTWARP_SANITIZE MATCHES "fuzzer-no-link")
    add_executable(fuzz_parsers)
    target_link_libraries(fuzz_parsers PRIVATE fuzz_entry lightwarp_core)
    target_link_options(fuzz_parsers PRIVATE -fsanitize=fuzzer)
    add_dependencies(fuzz_parsers lightwarp_test_plugins)
    # What the mutator does is no coverage.
    target_compile_options(fuzz_entry PRIVATE -fno-sanitize=all)
endif()
