cmake_minimum_required(VERSION 3.20)
project(lightwarp VERSION 0.1.0 LANGUAGES C
        DESCRIPTION "A renderer whose shading models are plugins")

option(LIGHTWARP_TESTS "Build the tests" OFF)
option(LIGHTWARP_WERROR "Treat warnings as errors" OFF)
set(LIGHTWARP_SANITIZE "" CACHE STRING "Sanitizers to build with, such as address,undefined")

if(NOT CMAKE_BUILD_TYPE AND NOT CMAKE_CONFIGURATION_TYPES)
    set(CMAKE_BUILD_TYPE Release CACHE STRING "Build type" FORCE)
endif()

list(APPEND CMAKE_MODULE_PATH "${PROJECT_SOURCE_DIR}/cmake")
include(GNUInstallDirs)
include(CompilerOptions)
include(Dependencies)
include(LightwarpPlugin)

# The build tree is laid out like an installation, so the library finds its plugins in both.
set(CMAKE_RUNTIME_OUTPUT_DIRECTORY "${PROJECT_BINARY_DIR}/bin")
set(CMAKE_LIBRARY_OUTPUT_DIRECTORY "${PROJECT_BINARY_DIR}/lib")

add_subdirectory(core)
add_subdirectory(plugins)
add_subdirectory(hosts)
include(Install)
if(LIGHTWARP_TESTS)
    enable_testing()
    add_subdirectory(tests)
endif()
