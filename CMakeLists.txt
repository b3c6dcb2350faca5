cmake_minimum_required(VERSION 3.21)
project(lightwarp VERSION 0.1.0 LANGUAGES C CXX
        DESCRIPTION "A renderer whose shading models are plugins")

# Inside another project, only the libraries and their plugins are built by default.
option(LIGHTWARP_CLI "Build the lightwarp program, which needs EGL" ${PROJECT_IS_TOP_LEVEL})
option(LIGHTWARP_VIEWER "Give the program its viewer, which needs GLFW and Dear ImGui" ON)
option(LIGHTWARP_MPI "Build lightwarp-mpi beside the program, if MPI is found" ON)
option(LIGHTWARP_INSTALL "Add the rules that install Lightwarp" ${PROJECT_IS_TOP_LEVEL})
option(LIGHTWARP_TESTS "Build the tests" OFF)
option(LIGHTWARP_WERROR "Treat warnings as errors" OFF)
set(LIGHTWARP_SANITIZE "" CACHE STRING "Sanitizers to build with, such as address,undefined")
if(LIGHTWARP_TESTS AND NOT (LIGHTWARP_CLI AND LIGHTWARP_VIEWER AND LIGHTWARP_INSTALL))
    message(FATAL_ERROR "LIGHTWARP_TESTS needs LIGHTWARP_CLI, LIGHTWARP_VIEWER and LIGHTWARP_INSTALL")
endif()

# By path, since a parent project may have modules of the same names.
include(GNUInstallDirs)
include(cmake/CompilerOptions.cmake)
include(cmake/Dependencies.cmake)
include(cmake/LightwarpPlugin.cmake)

# The build tree is laid out like an installation, so the library finds its plugins in both.
set(CMAKE_RUNTIME_OUTPUT_DIRECTORY "${PROJECT_BINARY_DIR}/bin")
set(CMAKE_LIBRARY_OUTPUT_DIRECTORY "${PROJECT_BINARY_DIR}/lib")

add_subdirectory(core)
# In a parent project's build tree, a folder lightwarp/plugins would pass for the plugins' own.
add_subdirectory(plugins plugin_objects)
if(LIGHTWARP_CLI)
    add_subdirectory(hosts)
endif()
if(LIGHTWARP_INSTALL)
    include(cmake/Install.cmake)
    if(PROJECT_IS_TOP_LEVEL)
        include(cmake/Packages.cmake)
    endif()
endif()
if(LIGHTWARP_TESTS)
    enable_testing()
    add_subdirectory(tests)
endif()
