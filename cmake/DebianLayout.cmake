# Run by cpack on the files that it is about to pack: moves a few to where Debian wants them.
if(NOT CPACK_GENERATOR STREQUAL "DEB")
    return()
endif()
set(share "${CPACK_TEMPORARY_DIRECTORY}${CPACK_PACKAGING_INSTALL_PREFIX}/share")
file(RENAME "${share}/doc/lightwarp/LICENSE" "${share}/doc/lightwarp/copyright")
if(EXISTS "${share}/zsh/site-functions")
    file(RENAME "${share}/zsh/site-functions" "${share}/zsh/vendor-completions")
endif()
if(EXISTS "${share}/man/man1/lightwarp.1")
    execute_process(COMMAND gzip -9n "${share}/man/man1/lightwarp.1" COMMAND_ERROR_IS_FATAL ANY)
endif()
# It would make every user install MPI, and a cluster builds it against its own.
file(REMOVE "${share}/../bin/lightwarp-mpi")
