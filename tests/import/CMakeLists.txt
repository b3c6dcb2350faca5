# The importer plugins, and the core's use of them.
lightwarp_add_test(test_valve.c lightwarp_core)
target_compile_definitions(test_valve PRIVATE _XOPEN_SOURCE=700)
if(TARGET lightwarp_plugin_assimp)
    lightwarp_add_test(test_assimp.c lightwarp_core)
endif()
