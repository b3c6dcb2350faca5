"""Copies cglm's headers with their functions declared but not defined: outline_headers.py FROM TO

clang-tidy matches every check against every inline function that a file includes, and then drops
what it found there. For cglm, that would be half of its time.
"""

import re
import sys
from pathlib import Path

DEFINITION = re.compile(r"^CGLM_INLINE\s([^{};]*)\{", re.MULTILINE)
BRACE = re.compile(r"[{}]")


def outline(text: str) -> str:
    parts, at = [], 0
    while found := DEFINITION.search(text, at):
        parts += [text[at:found.start()], found[1], ";"]
        depth = 1
        for brace in BRACE.finditer(text, found.end()):
            depth += 1 if brace[0] == "{" else -1
            at = brace.end()
            if depth == 0:
                break
    return "".join(parts) + text[at:]


def main(source: Path, target: Path) -> None:
    for header in source.rglob("*.h"):
        copy = target / header.relative_to(source)
        copy.parent.mkdir(parents=True, exist_ok=True)
        copy.write_text(outline(header.read_text(encoding="latin-1")), encoding="latin-1")


if __name__ == "__main__":
    main(*map(Path, sys.argv[1:]))
