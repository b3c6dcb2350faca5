# Every test_*.c is one cmocka program, built into tests/ of the build tree.
#   unit/   needs no GL, and may reach into the core
#   image/  draws through the public API, on a headless context
pkg_check_modules(CMOCKA REQUIRED IMPORTED_TARGET cmocka)

cmake_path(GET PROJECT_SOURCE_DIR PARENT_PATH checkout_parent)
set(LIGHTWARP_SHARED_DIR "${checkout_parent}/shared" CACHE PATH
    "Folder whose data/ holds real models; tests that need them are skipped without it")

file(GLOB support_sources CONFIGURE_DEPENDS support/*.c)
add_library(lightwarp_test_support STATIC ${support_sources})
target_include_directories(lightwarp_test_support PUBLIC .)
target_link_libraries(lightwarp_test_support PUBLIC lightwarp_headers PkgConfig::CMOCKA m)
target_compile_definitions(lightwarp_test_support
    PRIVATE _XOPEN_SOURCE=700
    PUBLIC LW_TEST_BUILD_DIR="${PROJECT_BINARY_DIR}"
           LW_TEST_SOURCE_DIR="${PROJECT_SOURCE_DIR}"
           LW_TEST_SHARED_DIR="${LIGHTWARP_SHARED_DIR}")

# A locale with a decimal comma, so that the tests of one run on systems that have none installed.
set(locales "${PROJECT_BINARY_DIR}/tests/locales")
find_program(LOCALEDEF localedef)
if(LOCALEDEF AND EXISTS /usr/share/i18n/locales/de_DE)
    file(MAKE_DIRECTORY "${locales}")
    set(comma_locale "${locales}/de_DE.UTF-8/LC_NUMERIC")
    add_custom_command(OUTPUT "${comma_locale}"
        COMMAND "${LOCALEDEF}" -i de_DE -f UTF-8 "${locales}/de_DE.UTF-8" VERBATIM)
endif()
add_custom_target(lightwarp_test_locale DEPENDS ${comma_locale})

# lightwarp_test_environment(NAME)
# Keeps a test away from the user's plugins, caches, settings and GPU. Tests compile many programs to
# draw a few pixels with each, so llvmpipe is told not to optimise them.
function(lightwarp_test_environment name)
    set(home "${PROJECT_BINARY_DIR}/tests/home")
    file(MAKE_DIRECTORY "${home}")
    set_property(TEST ${name} APPEND PROPERTY ENVIRONMENT
        "HOME=${home}" "XDG_DATA_HOME=${home}/data" "XDG_CACHE_HOME=${home}/cache"
        "XDG_CONFIG_HOME=${home}/config" "LIGHTWARP_PLUGIN_PATH=" GALLIVM_PERF=nopt
        LIBGL_ALWAYS_SOFTWARE=1)
    # GCC 12's sanitizer misreads a loaded library's thread-local block at some addresses, and its leak
    # check then crashes. Tests also preload libraries ahead of it.
    set_property(TEST ${name} APPEND PROPERTY ENVIRONMENT
        ASAN_OPTIONS=intercept_tls_get_addr=0:verify_asan_link_order=0)
endfunction()

# lightwarp_add_test(SOURCE LIBRARY...)
# One program and one test, both named after SOURCE. It is run through test_launcher, if that is set.
function(lightwarp_add_test source)
    cmake_path(GET source STEM name)
    add_executable(${name} "${source}")
    set_target_properties(${name} PROPERTIES RUNTIME_OUTPUT_DIRECTORY "${PROJECT_BINARY_DIR}/tests")
    target_link_libraries(${name} PRIVATE lightwarp_test_support ${ARGN})
    target_compile_options(${name} PRIVATE $<$<CONFIG:Release>:-O1>) # It runs once: build it quickly.
    add_dependencies(${name} lightwarp_test_plugins lightwarp_test_locale)
    add_test(NAME ${name} COMMAND ${test_launcher} $<TARGET_FILE:${name}>)
    lightwarp_test_environment(${name})
    if(comma_locale)
        set_property(TEST ${name} APPEND PROPERTY ENVIRONMENT "LOCPATH=${locales}")
    endif()
endfunction()

# Tests load plugins at run time, so building any one of them builds those too.
lightwarp_add_plugin(lightwarp_test_schemas
    support/schemas/schemas.c support/schemas/never_drawn.glsl)
set_target_properties(lightwarp_test_schemas PROPERTIES
    LIBRARY_OUTPUT_DIRECTORY "${PROJECT_BINARY_DIR}/tests/schemas")
get_directory_property(plugins DIRECTORY "${PROJECT_SOURCE_DIR}/plugins" BUILDSYSTEM_TARGETS)
if(EXISTS "${CMAKE_CURRENT_SOURCE_DIR}/fixtures/CMakeLists.txt")
    add_subdirectory(fixtures)
    get_directory_property(fixtures DIRECTORY fixtures BUILDSYSTEM_TARGETS)
endif()
add_custom_target(lightwarp_test_plugins)
add_dependencies(lightwarp_test_plugins lightwarp_test_schemas ${plugins} ${fixtures})

file(GLOB unit_tests CONFIGURE_DEPENDS unit/test_*.c)
foreach(source IN LISTS unit_tests)
    lightwarp_add_test("${source}" lightwarp_core)
endforeach()

# The room that Cycles baked comes from the peers' own script, which needs Debian's NumPy.
set(make_scenes "${LIGHTWARP_SHARED_DIR}/peers/make_scenes.py")
execute_process(COMMAND /usr/bin/python3 -c "import numpy" RESULT_VARIABLE no_numpy
                OUTPUT_QUIET ERROR_QUIET)
if(EXISTS "${make_scenes}" AND NOT no_numpy)
    set(peer_scenes "${PROJECT_BINARY_DIR}/tests/peer_scenes")
    add_custom_command(OUTPUT "${peer_scenes}/room.glb"
                       COMMAND /usr/bin/python3 "${make_scenes}" "${peer_scenes}" VERBATIM)
    target_sources(test_bake_geometry PRIVATE "${peer_scenes}/room.glb")
    set_property(TEST test_bake_geometry APPEND PROPERTY ENVIRONMENT
                 "LIGHTWARP_PEER_SCENES=${peer_scenes}")
endif()

file(GLOB suites CONFIGURE_DEPENDS */CMakeLists.txt)
list(FILTER suites EXCLUDE REGEX "/fixtures/CMakeLists.txt$")
foreach(suite IN LISTS suites)
    cmake_path(GET suite PARENT_PATH folder)
    add_subdirectory("${folder}")
endforeach()
