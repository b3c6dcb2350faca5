# Run as a script: writes the text of INPUT into the header OUTPUT as the array NAME, and the name
# FILE that it goes by as the macro NAME_file.
file(READ "${INPUT}" hex HEX)
string(REGEX REPLACE "(..)" "'\\\\x\\1'," bytes "${hex}")
string(HEX "${FILE}" file_hex)
string(REGEX REPLACE "(..)" "\\\\x\\1" file_bytes "${file_hex}")
file(WRITE "${OUTPUT}" "#pragma once\nstatic const char ${NAME}[] = {${bytes}0};\n"
                       "#define ${NAME}_file \"${file_bytes}\"\n")
