# The manual's links, paths and snippets. It borrows the harness of the programs' tests.
find_package(Python3 3.10 REQUIRED COMPONENTS Interpreter)
add_test(NAME test_docs COMMAND Python3::Interpreter -B "${CMAKE_CURRENT_SOURCE_DIR}/test_docs.py")
lightwarp_test_environment(test_docs)
set_property(TEST test_docs APPEND PROPERTY ENVIRONMENT
    "LW_TEST_BUILD_DIR=${PROJECT_BINARY_DIR}" "PYTHONPATH=${PROJECT_SOURCE_DIR}/tests/hosts")

# The two edits of "Adding a pass", made to a copy of the core.
set(page "${PROJECT_SOURCE_DIR}/docs/architecture.md")
set(frame "${PROJECT_SOURCE_DIR}/core/render/frame.c")
set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS "${page}" "${frame}")
file(READ "${page}" text)
string(REGEX MATCH "```c\n([^`]*)```" found "${text}")
set(text "${CMAKE_MATCH_1}")
file(CONFIGURE OUTPUT vignette.c CONTENT "@text@" @ONLY)
file(READ "${frame}" text)
string(REPLACE "X(blended)" "X(blended) X(vignette)" text "${text}")
file(CONFIGURE OUTPUT frame.c CONTENT "@text@" @ONLY)

lightwarp_add_test(test_added_pass.c lightwarp_headless
    "$<TARGET_PROPERTY:lightwarp_core,INTERFACE_LINK_LIBRARIES>")
target_sources(test_added_pass PRIVATE
    "${CMAKE_CURRENT_BINARY_DIR}/vignette.c" "${CMAKE_CURRENT_BINARY_DIR}/frame.c"
    ../image/stage.c ../image/optics.c
    "$<FILTER:$<TARGET_OBJECTS:lightwarp_core>,EXCLUDE,/render/frame\\.c>")
target_include_directories(test_added_pass PRIVATE "${PROJECT_SOURCE_DIR}/core")
target_include_directories(test_added_pass SYSTEM PRIVATE "${CGLM_INCLUDE_DIR}")
target_compile_definitions(test_added_pass PRIVATE CGLM_ALL_UNALIGNED)
