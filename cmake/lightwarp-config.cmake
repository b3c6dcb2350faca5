# find_package(lightwarp) gives lightwarp::lightwarp and lightwarp::static for hosts, and
# lightwarp_add_plugin() for plugins, which need only lightwarp::headers.
include("${CMAKE_CURRENT_LIST_DIR}/lightwarp-targets.cmake")
include("${CMAKE_CURRENT_LIST_DIR}/LightwarpPlugin.cmake")
