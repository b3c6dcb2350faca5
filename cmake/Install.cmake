# Installed files refer to each other by relative paths, so the prefix can be moved.
include(CMakePackageConfigHelpers)

file(RELATIVE_PATH bin_to_lib "${CMAKE_INSTALL_FULL_BINDIR}" "${CMAKE_INSTALL_FULL_LIBDIR}")
set_target_properties(lightwarp_cli PROPERTIES INSTALL_RPATH "$ORIGIN/${bin_to_lib}")
set_target_properties(lightwarp_headers PROPERTIES EXPORT_NAME headers)

install(TARGETS lightwarp_cli)
install(TARGETS lightwarp lightwarp_headers EXPORT lightwarp)
install(DIRECTORY include/lightwarp TYPE INCLUDE)
install(DIRECTORY presets DESTINATION "${CMAKE_INSTALL_DATADIR}/lightwarp")
install(FILES LICENSE TYPE DOC)

set(package_dir "${CMAKE_INSTALL_LIBDIR}/cmake/lightwarp")
write_basic_package_version_file(lightwarp-config-version.cmake COMPATIBILITY SameMajorVersion)
install(EXPORT lightwarp FILE lightwarp-targets.cmake NAMESPACE lightwarp::
        DESTINATION "${package_dir}")
install(FILES cmake/lightwarp-config.cmake cmake/LightwarpPlugin.cmake cmake/LightwarpEmbed.cmake
              "${PROJECT_BINARY_DIR}/lightwarp-config-version.cmake"
        DESTINATION "${package_dir}")

cmake_path(RELATIVE_PATH CMAKE_INSTALL_PREFIX
           BASE_DIRECTORY "${CMAKE_INSTALL_FULL_LIBDIR}/pkgconfig"
           OUTPUT_VARIABLE pc_to_prefix)
file(RELATIVE_PATH prefix_to_lib "${CMAKE_INSTALL_PREFIX}" "${CMAKE_INSTALL_FULL_LIBDIR}")
file(RELATIVE_PATH prefix_to_include "${CMAKE_INSTALL_PREFIX}" "${CMAKE_INSTALL_FULL_INCLUDEDIR}")
configure_file(cmake/lightwarp.pc.in lightwarp.pc @ONLY)
install(FILES "${PROJECT_BINARY_DIR}/lightwarp.pc" DESTINATION "${CMAKE_INSTALL_LIBDIR}/pkgconfig")
