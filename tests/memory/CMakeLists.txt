# The core's allocations go through the test, which makes each fail in turn.
lightwarp_add_test(test_out_of_memory.c lightwarp_core)
target_link_options(test_out_of_memory PRIVATE LINKER:--wrap=malloc,--wrap=calloc,--wrap=realloc)
