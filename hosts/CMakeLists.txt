# Hosts use the public API alone, and include each other's headers from this folder.
pkg_check_modules(EGL REQUIRED IMPORTED_TARGET egl)

add_subdirectory(demo)
add_compile_definitions(_POSIX_C_SOURCE=200809L)

add_library(lightwarp_headless STATIC common/egl_device.c common/headless.c common/failure.c)
target_include_directories(lightwarp_headless PUBLIC .)
target_link_libraries(lightwarp_headless PUBLIC lightwarp_headers PRIVATE PkgConfig::EGL)

add_library(lightwarp_common STATIC
    common/bake_files.c common/canvas.c common/font.c common/looks.c common/open_scene.c)
target_compile_definitions(lightwarp_common INTERFACE _POSIX_C_SOURCE=200809L) # for PATH_MAX
target_link_libraries(lightwarp_common
    PUBLIC lightwarp lightwarp_headless m
    PRIVATE lightwarp_demo PkgConfig::STB)

# The bake command and what it needs, for both programs.
set(bake_sources
    cli/commands/bake.c cli/usage/help.c cli/usage/options.c
    cli/runtime/context.c cli/runtime/output.c cli/runtime/process.c cli/runtime/progress.c)
add_library(lightwarp_bake_command STATIC ${bake_sources})
target_link_libraries(lightwarp_bake_command PUBLIC lightwarp_common)
if(LIGHTWARP_MPI)
    add_subdirectory(mpi)
endif()

file(GLOB_RECURSE cli_sources CONFIGURE_DEPENDS RELATIVE "${CMAKE_CURRENT_SOURCE_DIR}" cli/*.c)
list(REMOVE_ITEM cli_sources ${bake_sources})
if(LIGHTWARP_VIEWER)
    pkg_check_modules(GLFW REQUIRED IMPORTED_TARGET glfw3)
    add_subdirectory(viewer)
    list(FILTER cli_sources EXCLUDE REGEX "/view_absent\\.c$")
else()
    list(FILTER cli_sources EXCLUDE REGEX "/view\\.c$")
endif()
add_executable(lightwarp_cli ${cli_sources})
file(GLOB templates CONFIGURE_DEPENDS cli/plugin/templates/* cli/usage/*.roff)
lightwarp_embed(lightwarp_cli ${templates})
target_include_directories(lightwarp_cli SYSTEM PRIVATE "${CGLM_INCLUDE_DIR}")
target_link_libraries(lightwarp_cli PRIVATE
    $<TARGET_NAME_IF_EXISTS:lightwarp_viewer> lightwarp_bake_command lightwarp_glad
    PkgConfig::CJSON Threads::Threads)
set_target_properties(lightwarp_cli PROPERTIES OUTPUT_NAME lightwarp BUILD_RPATH_USE_ORIGIN ON)
