# An archive has no hidden symbols, so the shared library's objects are first linked into one, in
# which all but lw_* become local. A host's own stb or glad then collides with nothing.
set(linked "${CMAKE_CURRENT_BINARY_DIR}/$<CONFIG>/lightwarp.o")
if(CMAKE_C_COMPILER_ID STREQUAL "GNU")
    set(machine_code -flinker-output=nolto-rel)
elseif(CMAKE_INTERPROCEDURAL_OPTIMIZATION OR CMAKE_C_FLAGS MATCHES "-flto")
    set(machine_code -flto)
else()
    set(machine_code)
endif()
add_custom_command(
    OUTPUT "${linked}"
    COMMAND "${CMAKE_COMMAND}" -E make_directory "${CMAKE_CURRENT_BINARY_DIR}/$<CONFIG>"
    COMMAND "${CMAKE_C_COMPILER}" -r -nostdlib ${machine_code} -o "${linked}"
            "$<TARGET_OBJECTS:lightwarp_core>" "$<TARGET_FILE:lightwarp_glad>"
    COMMAND "${CMAKE_OBJCOPY}" --wildcard "--keep-global-symbol=lw_*" --remove-section=.group
            "${linked}"
    DEPENDS lightwarp_core "$<TARGET_OBJECTS:lightwarp_core>" lightwarp_glad
    COMMENT "Linking the static library's one object"
    COMMAND_EXPAND_LISTS VERBATIM)

# What a host must link too. By name, so that the package serves on other machines.
set(needs)
foreach(library IN LISTS EMBREE_LIBRARY TINYEXR_LIBRARY MESHOPTIMIZER_LIBRARY CJSON_LINK_LIBRARIES
                         XXHASH_LINK_LIBRARIES)
    cmake_path(GET library PARENT_PATH folder)
    cmake_path(GET library STEM name)
    if(folder AND NOT folder IN_LIST CMAKE_C_IMPLICIT_LINK_DIRECTORIES)
        list(APPEND needs "-L${folder}")
    endif()
    string(REGEX REPLACE "^lib" "" name "${name}")
    list(APPEND needs "-l${name}")
endforeach()
# The C++ runtime, for base/guard.cpp.
set(runtime ${CMAKE_CXX_IMPLICIT_LINK_LIBRARIES})
list(FILTER runtime INCLUDE REGEX "^(std)?c\\+\\+")
list(TRANSFORM runtime PREPEND -l)
list(APPEND needs ${runtime} -pthread -ldl -lm)

add_library(lightwarp_static STATIC "${linked}")
add_library(lightwarp::static ALIAS lightwarp_static)
target_link_libraries(lightwarp_static PUBLIC lightwarp_headers INTERFACE ${needs})
# CMake puts link directories on the host's run path, which is where the plugins are looked for.
target_link_directories(lightwarp_static INTERFACE
    "$<BUILD_INTERFACE:$<TARGET_FILE_DIR:lightwarp>>"
    "$<INSTALL_INTERFACE:${CMAKE_INSTALL_LIBDIR}>")
set_target_properties(lightwarp_static PROPERTIES
    OUTPUT_NAME lightwarp LINKER_LANGUAGE C LIGHTWARP_NEEDS "${needs}"
    ARCHIVE_OUTPUT_DIRECTORY "${CMAKE_LIBRARY_OUTPUT_DIRECTORY}")
