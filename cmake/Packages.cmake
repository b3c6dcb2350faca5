# cpack makes a tarball that unpacks anywhere and, where there is dpkg, a .deb.
set(CPACK_GENERATOR TGZ)
find_program(DPKG_SHLIBDEPS dpkg-shlibdeps)
if(DPKG_SHLIBDEPS)
    list(APPEND CPACK_GENERATOR DEB)
endif()
set(CPACK_SOURCE_GENERATOR TGZ)
set(CPACK_SOURCE_IGNORE_FILES "/\\.git/" "/\\.cache/" "${PROJECT_SOURCE_DIR}/build[^/]*/")
set(CPACK_VERBATIM_VARIABLES ON)
set(CPACK_STRIP_FILES ON)
set(CPACK_INSTALL_DEFAULT_DIRECTORY_PERMISSIONS
    OWNER_READ OWNER_WRITE OWNER_EXECUTE GROUP_READ GROUP_EXECUTE WORLD_READ WORLD_EXECUTE)
string(TOLOWER "lightwarp-${PROJECT_VERSION}-${CMAKE_SYSTEM_NAME}-${CMAKE_SYSTEM_PROCESSOR}"
       CPACK_PACKAGE_FILE_NAME)
set(CPACK_PACKAGE_VENDOR "The Lightwarp authors")
if(NOT CPACK_PACKAGE_CONTACT)
    set(CPACK_PACKAGE_CONTACT "${CPACK_PACKAGE_VENDOR}")
endif()
set(CPACK_PACKAGE_DESCRIPTION "\
Lightwarp lights a scene once and lets plugins decide how it looks. This
package has the program, the shared and static C libraries with their
headers, and the plugins.")

set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
set(CPACK_DEBIAN_PACKAGE_SECTION graphics)
set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
# CPack's own shlibs file comes with a warning for each plugin, which has no soname.
set(control "${PROJECT_BINARY_DIR}/debian")
file(WRITE "${control}/shlibs"
     "liblightwarp ${PROJECT_VERSION_MAJOR} lightwarp (>= ${PROJECT_VERSION})\n")
file(WRITE "${control}/triggers" "activate-noawait ldconfig\n")
set(CPACK_DEBIAN_PACKAGE_CONTROL_EXTRA "${control}/shlibs" "${control}/triggers")
set(CPACK_DEBIAN_PACKAGE_CONTROL_STRICT_PERMISSION ON)
set(CPACK_PRE_BUILD_SCRIPTS "${CMAKE_CURRENT_LIST_DIR}/DebianLayout.cmake")

# dpkg-shlibdeps finds what is linked. These are opened while the program runs.
if(LIGHTWARP_CLI)
    set(CPACK_DEBIAN_PACKAGE_DEPENDS "libgl1, libgl1-mesa-dri, fonts-dejavu-core")
endif()
if(TARGET lightwarp_plugin_assimp)
    file(REAL_PATH "${assimp_DIR}/../../libassimp.so" assimp_file)
    if(assimp_file MATCHES "\\.so\\.([0-9]+)")
        set(CPACK_DEBIAN_PACKAGE_RECOMMENDS "libassimp${CMAKE_MATCH_1}")
    endif()
endif()
# For hosts that link the static library.
set(CPACK_DEBIAN_PACKAGE_SUGGESTS
    "libcjson-dev, libembree-dev, libmeshoptimizer-dev, libtinyexr-dev, libxxhash-dev")

include(CPack)
