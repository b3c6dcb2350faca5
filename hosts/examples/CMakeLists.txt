# A project of its own, built against an installed Lightwarp: see README.md.
cmake_minimum_required(VERSION 3.21)
project(lightwarp_examples C)

if(NOT TARGET lightwarp::lightwarp)
    find_package(lightwarp 0.1 REQUIRED)
endif()
find_package(PkgConfig REQUIRED)
pkg_check_modules(egl IMPORTED_TARGET egl)
pkg_check_modules(glfw IMPORTED_TARGET glfw3)
pkg_check_modules(sdl2 IMPORTED_TARGET sdl2 gl)

if(egl_FOUND)
    add_executable(headless_png headless_png.c)
    target_link_libraries(headless_png PRIVATE lightwarp::lightwarp PkgConfig::egl)
endif()

if(glfw_FOUND)
    add_executable(window_glfw window_glfw.c)
    target_link_libraries(window_glfw PRIVATE lightwarp::lightwarp PkgConfig::glfw)

    add_executable(bake_procedural bake_procedural.c)
    target_link_libraries(bake_procedural PRIVATE lightwarp::lightwarp PkgConfig::glfw m)

    add_executable(plugin_linked plugin_linked.c)
    target_link_libraries(plugin_linked PRIVATE lightwarp::static PkgConfig::glfw)
    lightwarp_embed(plugin_linked engraving.glsl print.glsl)
endif()

if(sdl2_FOUND)
    add_executable(mixed_sdl2 mixed_sdl2.c)
    target_link_libraries(mixed_sdl2 PRIVATE lightwarp::lightwarp PkgConfig::sdl2 m)
    lightwarp_embed(mixed_sdl2 mixed.vert.glsl mixed.frag.glsl)
endif()
