# Hosts use the public API alone, and include each other's headers from this folder.
pkg_check_modules(EGL REQUIRED IMPORTED_TARGET egl)

add_library(lightwarp_headless STATIC common/headless.c common/failure.c)
target_include_directories(lightwarp_headless PUBLIC .)
target_link_libraries(lightwarp_headless PUBLIC lightwarp_headers PRIVATE PkgConfig::EGL)

if(EXISTS "${CMAKE_CURRENT_SOURCE_DIR}/demo/CMakeLists.txt")
    add_subdirectory(demo)
endif()
