# Installed files refer to each other by relative paths, so the prefix can be moved.
include(CMakePackageConfigHelpers)

if(LIGHTWARP_CLI)
    file(RELATIVE_PATH bin_to_lib "${CMAKE_INSTALL_FULL_BINDIR}" "${CMAKE_INSTALL_FULL_LIBDIR}")
    set_target_properties(lightwarp_cli PROPERTIES INSTALL_RPATH "$ORIGIN/${bin_to_lib}")
    install(TARGETS lightwarp_cli)
    if(TARGET lightwarp_mpi)
        # A cluster's MPI is seldom where the loader looks.
        set_target_properties(lightwarp_mpi PROPERTIES
            INSTALL_RPATH "$ORIGIN/${bin_to_lib}" INSTALL_RPATH_USE_LINK_PATH ON)
        install(TARGETS lightwarp_mpi)
    endif()

    # The program writes its own man page, so a cross build needs an emulator to have one.
    if(NOT CMAKE_CROSSCOMPILING OR CMAKE_CROSSCOMPILING_EMULATOR)
        set(man_page "${PROJECT_BINARY_DIR}/lightwarp.1")
        add_custom_command(OUTPUT "${man_page}" COMMAND lightwarp_cli --man > "${man_page}"
                           DEPENDS lightwarp_cli VERBATIM)
        add_custom_target(lightwarp_man_page ALL DEPENDS "${man_page}")
        install(FILES "${man_page}" DESTINATION "${CMAKE_INSTALL_MANDIR}/man1")
    endif()
    install(FILES hosts/cli/completion/lightwarp.bash RENAME lightwarp
            DESTINATION "${CMAKE_INSTALL_DATADIR}/bash-completion/completions")
    install(FILES hosts/cli/completion/lightwarp.zsh RENAME _lightwarp
            DESTINATION "${CMAKE_INSTALL_DATADIR}/zsh/site-functions")
    install(FILES hosts/cli/completion/lightwarp.fish
            DESTINATION "${CMAKE_INSTALL_DATADIR}/fish/vendor_completions.d")
endif()

set_target_properties(lightwarp_headers PROPERTIES EXPORT_NAME headers)
set_target_properties(lightwarp_static PROPERTIES EXPORT_NAME static)
install(TARGETS lightwarp lightwarp_static lightwarp_headers EXPORT lightwarp)
install(DIRECTORY include/lightwarp TYPE INCLUDE)
install(DIRECTORY presets DESTINATION "${CMAKE_INSTALL_DATADIR}/lightwarp")
set(doc_dir "${CMAKE_INSTALL_DATAROOTDIR}/doc/lightwarp")
install(FILES LICENSE README.md DESTINATION "${doc_dir}")
install(DIRECTORY docs hosts/examples DESTINATION "${doc_dir}")
install(DIRECTORY plugins DESTINATION "${doc_dir}" FILES_MATCHING PATTERN README.md)

set(package_dir "${CMAKE_INSTALL_LIBDIR}/cmake/lightwarp")
write_basic_package_version_file(lightwarp-config-version.cmake COMPATIBILITY SameMajorVersion)
install(EXPORT lightwarp FILE lightwarp-targets.cmake NAMESPACE lightwarp::
        DESTINATION "${package_dir}")
install(FILES cmake/lightwarp-config.cmake cmake/LightwarpPlugin.cmake cmake/LightwarpEmbed.cmake
              "${PROJECT_BINARY_DIR}/lightwarp-config-version.cmake"
        DESTINATION "${package_dir}")

# The build tree is a package too, so that a new plugin builds before anything is installed.
export(EXPORT lightwarp FILE lib/cmake/lightwarp/lightwarp-targets.cmake NAMESPACE lightwarp::)
foreach(name IN ITEMS lightwarp-config LightwarpPlugin LightwarpEmbed)
    configure_file(cmake/${name}.cmake lib/cmake/lightwarp/${name}.cmake COPYONLY)
endforeach()
file(COPY "${PROJECT_BINARY_DIR}/lightwarp-config-version.cmake" DESTINATION lib/cmake/lightwarp)

cmake_path(RELATIVE_PATH CMAKE_INSTALL_PREFIX
           BASE_DIRECTORY "${CMAKE_INSTALL_FULL_LIBDIR}/pkgconfig"
           OUTPUT_VARIABLE pc_to_prefix)
file(RELATIVE_PATH prefix_to_lib "${CMAKE_INSTALL_PREFIX}" "${CMAKE_INSTALL_FULL_LIBDIR}")
file(RELATIVE_PATH prefix_to_include "${CMAKE_INSTALL_PREFIX}" "${CMAKE_INSTALL_FULL_INCLUDEDIR}")
get_target_property(static_needs lightwarp_static LIGHTWARP_NEEDS)
list(JOIN static_needs " " static_needs)
configure_file(cmake/lightwarp.pc.in lightwarp.pc @ONLY)
install(FILES "${PROJECT_BINARY_DIR}/lightwarp.pc" DESTINATION "${CMAKE_INSTALL_LIBDIR}/pkgconfig")
