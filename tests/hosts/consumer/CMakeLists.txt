# A stranger's project, which test_install.py builds against an installed Lightwarp.
cmake_minimum_required(VERSION 3.20)
project(consumer C)
find_package(lightwarp 0.1 REQUIRED)

add_executable(host host.c)
target_link_libraries(host PRIVATE lightwarp::lightwarp)

lightwarp_add_plugin(negative negative.c negative.glsl)

add_executable(static_host host.c)
target_link_libraries(static_host PRIVATE lightwarp::static)
