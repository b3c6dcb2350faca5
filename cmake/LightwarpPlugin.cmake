# lightwarp_embed(TARGET FILE...)
# Lets TARGET's sources write #include "toon.glsl.h" to get the text of toon.glsl as toon_glsl, and its
# name as toon_glsl_file. Where LIGHTWARP_LIVE_GLSL is on, that is the file's whole path, from which
# Lightwarp reloads it whenever it is saved.
function(lightwarp_embed target)
    set(folder "${CMAKE_CURRENT_BINARY_DIR}/${target}_embedded")
    set(script "${CMAKE_CURRENT_FUNCTION_LIST_DIR}/LightwarpEmbed.cmake")
    foreach(file IN LISTS ARGN)
        cmake_path(ABSOLUTE_PATH file)
        cmake_path(GET file FILENAME name)
        string(MAKE_C_IDENTIFIER "${name}" symbol)
        set(known_as "${name}")
        if(LIGHTWARP_LIVE_GLSL)
            set(known_as "${file}")
        endif()
        add_custom_command(
            OUTPUT "${folder}/${name}.h"
            COMMAND "${CMAKE_COMMAND}" "-DINPUT=${file}" "-DOUTPUT=${folder}/${name}.h"
                    "-DNAME=${symbol}" "-DFILE=${known_as}" -P "${script}"
            DEPENDS "${file}" "${script}"
            VERBATIM)
        target_sources(${target} PRIVATE "${folder}/${name}.h")
    endforeach()
    target_include_directories(${target} SYSTEM PRIVATE "${folder}")
endfunction()

# lightwarp_add_plugin(TARGET FILE...)
# Builds TARGET.so from C files, with any .glsl files among them embedded.
function(lightwarp_add_plugin target)
    set(sources ${ARGN})
    set(shaders ${ARGN})
    list(FILTER sources EXCLUDE REGEX "\\.glsl$")
    list(FILTER shaders INCLUDE REGEX "\\.glsl$")
    add_library(${target} MODULE ${sources})
    set_target_properties(${target} PROPERTIES PREFIX "" C_VISIBILITY_PRESET hidden)
    target_link_libraries(${target} PRIVATE lightwarp::headers m)
    lightwarp_embed(${target} ${shaders})
endfunction()
