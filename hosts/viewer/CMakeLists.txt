pkg_check_modules(IMGUI REQUIRED IMPORTED_TARGET imgui)

file(GLOB_RECURSE viewer_sources CONFIGURE_DEPENDS *.c)
file(GLOB viewer_shaders CONFIGURE_DEPENDS ui/*.glsl)
add_library(lightwarp_viewer STATIC ${viewer_sources})
lightwarp_embed(lightwarp_viewer ${viewer_shaders})
target_include_directories(lightwarp_viewer SYSTEM PRIVATE "${CGLM_INCLUDE_DIR}")
target_compile_definitions(lightwarp_viewer PRIVATE GLFW_INCLUDE_NONE CGLM_ALL_UNALIGNED)
target_link_libraries(lightwarp_viewer
    PUBLIC lightwarp_common
    PRIVATE lightwarp_ui lightwarp_glad PkgConfig::GLFW Threads::Threads)

add_library(lightwarp_ui STATIC ui/ui.cpp)
target_include_directories(lightwarp_ui PRIVATE ..)
target_compile_definitions(lightwarp_ui PRIVATE GLFW_INCLUDE_NONE)
target_link_libraries(lightwarp_ui PRIVATE PkgConfig::IMGUI PkgConfig::GLFW)
