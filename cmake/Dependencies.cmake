# Everything comes from the distribution; scripts/deps installs it.
find_package(PkgConfig REQUIRED)
find_package(Threads REQUIRED)
pkg_check_modules(CJSON REQUIRED IMPORTED_TARGET libcjson)
pkg_check_modules(XXHASH REQUIRED IMPORTED_TARGET libxxhash)
pkg_check_modules(STB REQUIRED IMPORTED_TARGET stb)
find_path(CGLM_INCLUDE_DIR cglm/struct.h REQUIRED)
find_library(TINYEXR_LIBRARY tinyexr REQUIRED)
find_library(MESHOPTIMIZER_LIBRARY meshoptimizer REQUIRED)
find_library(EMBREE_LIBRARY NAMES embree4 embree3 REQUIRED)
find_program(GLAD_PROGRAM glad REQUIRED)

# The GL loader keeps its pointers in a struct (--mx), so the library has no globals.
set(glad_dir "${PROJECT_BINARY_DIR}/glad")
string(JOIN , glad_extensions GL_ARB_clip_control GL_ARB_texture_filter_anisotropic
       GL_EXT_texture_filter_anisotropic GL_KHR_debug)
add_custom_command(
    OUTPUT "${glad_dir}/src/gl.c" "${glad_dir}/include/glad/gl.h"
    COMMAND "${GLAD_PROGRAM}" --quiet --reproducible --api gl:core=4.1
            --extensions "${glad_extensions}"
            --out-path "${glad_dir}" c --mx
    COMMENT "Generating the OpenGL loader"
    VERBATIM)
add_library(lightwarp_glad STATIC "${glad_dir}/src/gl.c")
target_include_directories(lightwarp_glad SYSTEM PUBLIC "${glad_dir}/include")
target_compile_options(lightwarp_glad PRIVATE -w)
