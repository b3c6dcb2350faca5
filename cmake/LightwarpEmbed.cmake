# Run as a script: writes the text of INPUT into the header OUTPUT as the array NAME.
file(READ "${INPUT}" hex HEX)
string(REGEX REPLACE "(..)" "'\\\\x\\1'," bytes "${hex}")
file(WRITE "${OUTPUT}" "#pragma once\nstatic const char ${NAME}[] = {${bytes}0};\n")
