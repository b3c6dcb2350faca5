# Each release has a folder here that never changes. Its plugin and host are built against its own
# headers, and run with today's library; see docs/testing.md.
find_package(Python3 3.10 REQUIRED COMPONENTS Interpreter)
pkg_check_modules(EGL REQUIRED IMPORTED_TARGET egl)

add_library(compat_other_libm OBJECT other_libm.c)
target_compile_definitions(compat_other_libm PRIVATE _GNU_SOURCE)
target_compile_options(compat_other_libm PRIVATE -fno-builtin)
target_link_libraries(compat_other_libm INTERFACE ${CMAKE_DL_LIBS})
add_custom_target(lightwarp_compat)

# The program NAME in a release's folder of the build.
function(add_frozen_host release name headers)
    file(GLOB sources ${release}/host/*.c)
    set(target compat_${release}_${name})
    add_executable(${target} ${sources})
    target_include_directories(${target} BEFORE PRIVATE "${headers}")
    target_link_libraries(${target} PRIVATE lightwarp PkgConfig::EGL m ${ARGN})
    target_compile_options(${target} PRIVATE -w -O0) # It cannot be mended for a later compiler.
    set_target_properties(${target} PROPERTIES
        OUTPUT_NAME ${name} RUNTIME_OUTPUT_DIRECTORY "${CMAKE_CURRENT_BINARY_DIR}/${release}")
    add_dependencies(lightwarp_compat ${target})
endfunction()

file(GLOB releases CONFIGURE_DEPENDS RELATIVE "${CMAKE_CURRENT_SOURCE_DIR}" [0-9]*)
foreach(release IN LISTS releases)
    set(frozen "${CMAKE_CURRENT_SOURCE_DIR}/${release}/include")
    add_frozen_host(${release} host "${frozen}")
    # Its source must still compile too, and its bake fit, on another kind of machine.
    add_frozen_host(${release} host_rebuilt "${PROJECT_SOURCE_DIR}/include" compat_other_libm)

    file(GLOB sources ${release}/plugin/*)
    set(plugin compat_${release}_plugin)
    lightwarp_add_plugin(${plugin} ${sources})
    target_include_directories(${plugin} BEFORE PRIVATE "${frozen}")
    target_compile_options(${plugin} PRIVATE -w)
    set_target_properties(${plugin} PROPERTIES
        OUTPUT_NAME frozen LIBRARY_OUTPUT_DIRECTORY "${CMAKE_CURRENT_BINARY_DIR}/${release}")
    add_dependencies(lightwarp_compat ${plugin})
endforeach()
add_dependencies(lightwarp_compat lightwarp_cli lightwarp_test_plugins)

set(scripts test_releases)
if(NOT LIGHTWARP_SANITIZE) # It runs none of the library's code.
    list(APPEND scripts test_abi)
endif()
foreach(name IN LISTS scripts)
    add_test(NAME ${name} COMMAND Python3::Interpreter -B "${CMAKE_CURRENT_SOURCE_DIR}/${name}.py")
    lightwarp_test_environment(${name})
    set_property(TEST ${name} APPEND PROPERTY ENVIRONMENT "LW_TEST_BUILD_DIR=${PROJECT_BINARY_DIR}")
endforeach()
