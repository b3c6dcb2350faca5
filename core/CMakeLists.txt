add_library(lightwarp_headers INTERFACE)
add_library(lightwarp::headers ALIAS lightwarp_headers)
target_include_directories(lightwarp_headers INTERFACE
    "$<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}/include>"
    "$<INSTALL_INTERFACE:${CMAKE_INSTALL_INCLUDEDIR}>")

# Unit tests link these objects, to reach what the library hides.
file(GLOB_RECURSE sources CONFIGURE_DEPENDS *.c *.cpp)
file(GLOB_RECURSE shaders CONFIGURE_DEPENDS "${PROJECT_SOURCE_DIR}/shaders/*.glsl")
file(GLOB presets CONFIGURE_DEPENDS "${PROJECT_SOURCE_DIR}/presets/*.json")
add_library(lightwarp_core OBJECT ${sources})
lightwarp_embed(lightwarp_core ${shaders} ${presets})
target_include_directories(lightwarp_core PUBLIC .)
target_include_directories(lightwarp_core SYSTEM PUBLIC "${CGLM_INCLUDE_DIR}")
# stb is compiled into formats/image/stb.c, not linked. It counts on signed arithmetic that wraps.
target_include_directories(lightwarp_core SYSTEM PUBLIC ${STB_INCLUDE_DIRS})
set_source_files_properties(formats/image/stb.c PROPERTIES COMPILE_OPTIONS
    "-fwrapv;-fno-sanitize=shift;-Wno-unused-function")
target_compile_definitions(lightwarp_core PUBLIC CGLM_ALL_UNALIGNED)
target_link_libraries(lightwarp_core PUBLIC
    lightwarp_headers lightwarp_glad PkgConfig::CJSON PkgConfig::XXHASH
    "${EMBREE_LIBRARY}" "${TINYEXR_LIBRARY}" "${MESHOPTIMIZER_LIBRARY}" Threads::Threads ${CMAKE_DL_LIBS} m)

add_library(lightwarp SHARED)
add_library(lightwarp::lightwarp ALIAS lightwarp)
target_link_libraries(lightwarp PUBLIC lightwarp_headers PRIVATE "$<BUILD_INTERFACE:lightwarp_core>")
# Linked as C, so that a parent project's C flags apply.
set_target_properties(lightwarp PROPERTIES LINKER_LANGUAGE C
    VERSION ${PROJECT_VERSION} SOVERSION ${PROJECT_VERSION_MAJOR})

include("${PROJECT_SOURCE_DIR}/cmake/StaticLibrary.cmake")
