set(CMAKE_C_STANDARD 11)
set(CMAKE_C_STANDARD_REQUIRED ON)
set(CMAKE_C_EXTENSIONS OFF)
set(CMAKE_C_VISIBILITY_PRESET hidden)
set(CMAKE_CXX_STANDARD 17)
set(CMAKE_CXX_EXTENSIONS OFF)
set(CMAKE_CXX_VISIBILITY_PRESET hidden)
set(CMAKE_POSITION_INDEPENDENT_CODE ON)
set(CMAKE_UNITY_BUILD OFF)

# Unoptimised, a bake takes many times as long. A parent project's build type is not ours to set.
if(NOT CMAKE_BUILD_TYPE AND NOT CMAKE_CONFIGURATION_TYPES)
    if(PROJECT_IS_TOP_LEVEL)
        set(CMAKE_BUILD_TYPE Release CACHE STRING "Build type" FORCE)
    elseif(NOT CMAKE_C_FLAGS MATCHES "(^| )-O")
        string(APPEND CMAKE_C_FLAGS " ${CMAKE_C_FLAGS_RELEASE}")
        string(APPEND CMAKE_CXX_FLAGS " ${CMAKE_CXX_FLAGS_RELEASE}")
    endif()
endif()
if(PROJECT_IS_TOP_LEVEL)
    set(CMAKE_EXPORT_COMPILE_COMMANDS ON)
endif()

add_compile_options(-Wall -Wextra -Wpedantic -Wshadow -Wconversion -Wcast-qual -Wformat=2 -Wvla
                    -Wno-missing-field-initializers -Wno-overlength-strings
                    "$<$<COMPILE_LANGUAGE:C>:-Wstrict-prototypes;-Wmissing-prototypes>")
# A library's exception passes through C on its way to call_guarded, and runs the cleanups there.
add_compile_options(-fexceptions)
# A bake is tied to its scene by the last bits of its numbers, and bad input is told by isfinite.
add_compile_options(-fno-fast-math -ffp-contract=off -fno-math-errno)
if(LIGHTWARP_WERROR)
    add_compile_options(-Werror)
endif()
if(LIGHTWARP_SANITIZE)
    add_compile_options(-fsanitize=${LIGHTWARP_SANITIZE} -fno-sanitize-recover=all
                        -fno-omit-frame-pointer)
    # Tracking each by-value vector's scope doubles the build's time, and the bakes' many times over.
    add_compile_options(-fno-sanitize-address-use-after-scope)
    add_link_options(-fsanitize=${LIGHTWARP_SANITIZE})
endif()
