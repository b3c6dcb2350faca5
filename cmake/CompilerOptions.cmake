set(CMAKE_C_STANDARD 11)
set(CMAKE_C_STANDARD_REQUIRED ON)
set(CMAKE_C_EXTENSIONS OFF)
set(CMAKE_C_VISIBILITY_PRESET hidden)
set(CMAKE_POSITION_INDEPENDENT_CODE ON)
set(CMAKE_EXPORT_COMPILE_COMMANDS ON)

add_compile_options(-Wall -Wextra -Wpedantic -Wshadow -Wconversion -Wcast-qual -Wformat=2 -Wvla
                    -Wstrict-prototypes -Wmissing-prototypes -Wno-missing-field-initializers
                    -Wno-overlength-strings -fno-math-errno)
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
