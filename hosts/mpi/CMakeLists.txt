find_package(MPI QUIET COMPONENTS C)
if(NOT MPI_C_FOUND)
    message(STATUS "MPI is not found, so lightwarp-mpi is not built")
    return()
endif()

add_executable(lightwarp_mpi main.c)
target_link_libraries(lightwarp_mpi PRIVATE lightwarp_bake_command MPI::MPI_C)
set_target_properties(lightwarp_mpi PROPERTIES OUTPUT_NAME lightwarp-mpi BUILD_RPATH_USE_ORIGIN ON)
