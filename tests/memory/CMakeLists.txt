# The core's allocations go through the test, which makes each fail in turn.
lightwarp_add_test(test_out_of_memory.c lightwarp_core)
target_link_options(test_out_of_memory PRIVATE LINKER:--wrap=malloc,--wrap=calloc,--wrap=realloc)

lightwarp_add_test(test_exceptions.c lightwarp_core)
target_sources(test_exceptions PRIVATE failing_new.cpp)
target_compile_definitions(test_exceptions PRIVATE _XOPEN_SOURCE=700
    "SANITIZED=$<BOOL:$<1:${LIGHTWARP_SANITIZE}>>"
    "HAS_ASSIMP=$<TARGET_EXISTS:lightwarp_plugin_assimp>")
lightwarp_add_test(test_guard.cpp lightwarp_core)
