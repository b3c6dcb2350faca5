# Each folder is one plugin. They land beside the library, in lightwarp/plugins. A folder's own
# plugin.cmake may set `libraries` and `definitions`, or set `wanted` to OFF.
set(CMAKE_LIBRARY_OUTPUT_DIRECTORY "$<TARGET_FILE_DIR:lightwarp>/lightwarp/plugins")
# A parent project's folder for one configuration would win over that.
foreach(config IN LISTS CMAKE_CONFIGURATION_TYPES CMAKE_BUILD_TYPE)
    string(TOUPPER "${config}" config)
    set(CMAKE_LIBRARY_OUTPUT_DIRECTORY_${config} "${CMAKE_LIBRARY_OUTPUT_DIRECTORY}")
endforeach()

file(GLOB readmes CONFIGURE_DEPENDS */README.md)
foreach(readme IN LISTS readmes)
    cmake_path(GET readme PARENT_PATH folder)
    cmake_path(GET folder FILENAME name)
    set(wanted ON)
    set(libraries)
    set(definitions)
    include("${folder}/plugin.cmake" OPTIONAL)
    if(NOT wanted)
        continue()
    endif()
    file(GLOB files CONFIGURE_DEPENDS "${folder}/*.c" "${folder}/*.glsl")
    lightwarp_add_plugin(lightwarp_plugin_${name} ${files})
    target_link_libraries(lightwarp_plugin_${name} PRIVATE ${libraries})
    target_compile_definitions(lightwarp_plugin_${name} PRIVATE ${definitions})
    set_target_properties(lightwarp_plugin_${name} PROPERTIES OUTPUT_NAME ${name})
    # Building a host alone gives it something to draw with.
    add_dependencies(lightwarp lightwarp_plugin_${name})
    add_dependencies(lightwarp_static lightwarp_plugin_${name})
    if(LIGHTWARP_INSTALL)
        install(TARGETS lightwarp_plugin_${name}
                DESTINATION "${CMAKE_INSTALL_LIBDIR}/lightwarp/plugins")
    endif()
endforeach()
