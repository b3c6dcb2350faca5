# The programs, run as users run them. Each test_*.py is one test; test_*.c reach what has no keys.
find_package(Python3 3.10 REQUIRED COMPONENTS Interpreter)

file(GLOB programs CONFIGURE_DEPENDS test_*.c)
foreach(source IN LISTS programs)
    lightwarp_add_test("${source}" lightwarp_viewer)
endforeach()

# Each lands in a folder of its own, for --plugin-path.
foreach(name IN ITEMS bad_glsl future_abi)
    lightwarp_add_plugin(hosts_${name} plugins/broken.c plugins/broken.glsl)
    set_target_properties(hosts_${name} PROPERTIES
        OUTPUT_NAME ${name} LIBRARY_OUTPUT_DIRECTORY "${CMAKE_CURRENT_BINARY_DIR}/${name}")
endforeach()
target_compile_definitions(hosts_future_abi PRIVATE BROKEN_ABI=999)

# Libraries that the tests preload, to stand in for hardware and for a compositor.
file(GLOB preloads CONFIGURE_DEPENDS preload/*.c)
foreach(source IN LISTS preloads)
    cmake_path(GET source STEM name)
    add_library(${name} MODULE "${source}")
    target_link_libraries(${name} PRIVATE lightwarp_headers ${CMAKE_DL_LIBS})
    set_target_properties(${name} PROPERTIES
        PREFIX "" LIBRARY_OUTPUT_DIRECTORY "${CMAKE_CURRENT_BINARY_DIR}/preload")
endforeach()

# test_install.py builds this against the installed package; here it gets the warnings and the lint.
lightwarp_add_plugin(hosts_negative consumer/negative.c consumer/negative.glsl)
set_target_properties(hosts_negative PROPERTIES
    LIBRARY_OUTPUT_DIRECTORY "${CMAKE_CURRENT_BINARY_DIR}")
add_library(hosts_own_libraries OBJECT EXCLUDE_FROM_ALL consumer/own_libraries.c)
target_link_libraries(hosts_own_libraries PRIVATE lightwarp_headers lightwarp_glad PkgConfig::STB)

# Likewise for test_examples.py.
set(CMAKE_RUNTIME_OUTPUT_DIRECTORY "${PROJECT_BINARY_DIR}/tests/examples")
add_subdirectory("${PROJECT_SOURCE_DIR}/hosts/examples" examples)

set(environment
    "PYTHONDONTWRITEBYTECODE=1"
    "LW_TEST_BUILD_DIR=${PROJECT_BINARY_DIR}"
    "LW_TEST_LIBDIR=${CMAKE_INSTALL_LIBDIR}"
    "LW_TEST_CMAKE=${CMAKE_COMMAND}"
    "CMAKE_GENERATOR=${CMAKE_GENERATOR}"
    "CC=${CMAKE_C_COMPILER}"
    "CFLAGS=$<$<BOOL:$<1:${LIGHTWARP_SANITIZE}>>:-fsanitize=${LIGHTWARP_SANITIZE}>")
file(GLOB scripts CONFIGURE_DEPENDS test_*.py)
if(LIGHTWARP_SANITIZE)
    list(FILTER scripts EXCLUDE REGEX "/test_(examples|packages)\\.py$")
endif()
foreach(script IN LISTS scripts)
    cmake_path(GET script STEM name)
    add_test(NAME ${name} COMMAND Python3::Interpreter "${script}")
    lightwarp_test_environment(${name})
    set_property(TEST ${name} APPEND PROPERTY ENVIRONMENT ${environment})
endforeach()

set(LIGHTWARP_MITSUBA_PYTHON "" CACHE FILEPATH "A Python that can import mitsuba (default: the tests' own)")
set_property(TEST test_mitsuba APPEND PROPERTY ENVIRONMENT
    "LW_TEST_MITSUBA_PYTHON=${LIGHTWARP_MITSUBA_PYTHON}")
set_tests_properties(test_mitsuba PROPERTIES SKIP_RETURN_CODE 77 LABELS slow)
set_tests_properties(test_mpi PROPERTIES SKIP_RETURN_CODE 77)
# Most of its time is llvmpipe's compiler, which narrower vectors give less to do.
set_property(TEST test_plugin_kit APPEND PROPERTY ENVIRONMENT LP_NATIVE_VECTOR_WIDTH=128)
# The longest start first.
set_tests_properties(test_plugin_kit test_viewer PROPERTIES COST 100)
set_tests_properties(test_cli_bake test_cli_commands test_install PROPERTIES COST 30)
