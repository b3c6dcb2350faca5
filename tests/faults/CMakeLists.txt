# The core's writes go through the test, which fills the disk or kills the process at a chosen byte.
lightwarp_add_test(test_writers.c lightwarp_core)
target_sources(test_writers PRIVATE failing_disk.c)
target_compile_definitions(test_writers PRIVATE _GNU_SOURCE)
target_link_options(test_writers PRIVATE LINKER:--wrap=open,--wrap=pwrite,--wrap=fsync)
