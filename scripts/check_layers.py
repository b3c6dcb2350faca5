"""Checks what may include what, and the size of folders: check_layers.py [CHECKOUT]

Prints one line for each breach, and fails if there is any.
"""

import os
import re
import sys
from collections import Counter, defaultdict
from collections.abc import Iterator
from dataclasses import dataclass
from graphlib import CycleError, TopologicalSorter
from pathlib import Path

# The folders of core, lowest first, each with the others that it may include.
LAYERS: dict[str, set[str]] = {
    "base": set(),
    "scene": {"base"},
    "registry": {"base", "scene"},
    "formats": {"base", "scene", "registry"},
    "lighting": {"base", "scene"},
    "bake": {"base", "scene", "lighting"},
    "gpu": {"base"},
    "render": {"base", "scene", "registry", "lighting", "gpu"},
}

# Headers from outside that only one folder of core may include.
CONFINED_HEADERS = {
    "core/gpu": re.compile(r"(glad|GL|GLES\d|EGL|KHR|OpenGL)/.*"),
    "core/bake": re.compile(r"embree\d*/.*"),
    "core/base/os": re.compile(
        r"(sys|linux|mach|mach-o)/.*|(dirent|direct|dlfcn|elf|fcntl|io|link|poll|process|pthread"
        r"|pwd|sched|semaphore|spawn|strings|unistd|win\w+)\.h"
    ),
}

# A constant, a type or a function of OpenGL, or glad's table of them.
GL_NAME = re.compile(r"\b(GL_[A-Z0-9]\w*|GL[a-z]\w*|gl[A-Z]\w*|[Gg]lad[A-Z_]\w*|gl->[A-Z]\w*)")

# The aim is about 30. The slack spares a folder from being split for one more file.
MOST_FILES = 35

COMMENT_OR_LITERAL = re.compile(r"""/\*.*?\*/|//[^\n]*|"(\\.|[^"\\\n])*"|'(\\.|[^'\\\n])*'""", re.S)
INCLUDE = re.compile(r'^[ \t]*#[ \t]*include[ \t]*["<]([^">]+)[">]', re.M)


@dataclass(frozen=True)
class Include:
    """Paths are from the top of the checkout."""

    source: Path
    line: int
    name: str
    target: Path | None  # None for a public, generated or system header

    def breach(self, rule: str) -> str:
        return f"{self.source}:{self.line}: includes {self.name}, but {rule}"


def files_in(root: Path, *trees: str) -> list[Path]:
    return sorted(
        path.relative_to(root) for tree in trees for path in (root / tree).rglob("*")
        if path.is_file()
    )


def line_at(text: str, offset: int) -> int:
    return text.count("\n", 0, offset) + 1


def read_includes(root: Path, source: Path, sources: set[Path]) -> Iterator[Include]:
    text = (root / source).read_text(encoding="utf-8")
    for match in INCLUDE.finditer(text):
        folders = (source.parent, Path(source.parts[0]), Path("core"), Path("hosts"), Path())
        places = (Path(os.path.normpath(folder / match[1])) for folder in folders)
        target = next((place for place in places if place in sources), None)
        yield Include(source, line_at(text, match.start()), match[1], target)


def check_direction(include: Include) -> Iterator[str]:
    if include.target is None:
        return
    tree, layer = include.source.parts[:2]
    target_tree, target_layer = include.target.parts[:2]
    if tree != target_tree:
        yield include.breach(f"{tree} may include nothing of {target_tree}")
    elif tree == "core" and target_layer not in {layer, *LAYERS.get(layer, ())}:
        yield include.breach(f"core/{layer} may include nothing of core/{target_layer}")


def check_privacy(include: Include) -> Iterator[str]:
    target = include.target
    if target is None or target.parent == include.source.parent:
        return
    if target.name == "private.h" or target.name.endswith("_private.h"):
        yield include.breach(f"that is private to {target.parent}")


def check_confinement(include: Include) -> Iterator[str]:
    if include.target is not None or not include.source.is_relative_to("core"):
        return
    for folder, headers in CONFINED_HEADERS.items():
        if headers.fullmatch(include.name) and not include.source.is_relative_to(folder):
            yield include.breach(f"only {folder} may")


def check_core_file(root: Path, source: Path) -> Iterator[str]:
    if source.parts[1] not in LAYERS:
        yield f"{source}: is in none of the layers that check_layers.py lists"
    if source.is_relative_to("core/gpu"):
        return
    text = (root / source).read_text(encoding="utf-8")
    code = COMMENT_OR_LITERAL.sub(lambda match: " " + "\n" * match[0].count("\n"), text)
    if name := GL_NAME.search(code):
        yield f"{source}:{line_at(code, name.start())}: names {name[0]}, but only core/gpu may"


def check_cycles(includes: list[Include]) -> Iterator[str]:
    """Seen from outside, a folder stands for its subfolders too. Within it, its own files are one
    more neighbour of theirs."""
    graphs: dict[Path, dict[Path, dict[Path, Include]]] = defaultdict(lambda: defaultdict(dict))
    for include in includes:
        if include.target is None or include.target.parent == include.source.parent:
            continue
        ends = (include.source.parent, include.target.parent)
        common = Path(os.path.commonpath(ends))
        user, used = (Path(*end.parts[:len(common.parts) + 1]) for end in ends)
        graphs[common][user].setdefault(used, include)
    for graph in graphs.values():
        try:
            TopologicalSorter(graph).prepare()
        except CycleError as error:
            cycle = error.args[1][::-1]
            steps = (graph[user][used] for user, used in zip(cycle, cycle[1:]))
            causes = "; ".join(f"{step.source} includes {step.name}" for step in steps)
            yield f"{cycle[0]}: is in a cycle of folders: {causes}"


def check_sizes(files: list[Path]) -> Iterator[str]:
    for folder, count in Counter(file.parent for file in files).items():
        if count > MOST_FILES:
            yield f"{folder}: has {count} files; divide it by subject into folders of 30 at most"


def find_breaches(root: Path) -> Iterator[str]:
    files = files_in(root, "core", "hosts", "plugins")
    sources = {file for file in files if file.suffix in (".c", ".h", ".cpp")}
    includes = [each for file in sorted(sources) for each in read_includes(root, file, sources)]
    for include in includes:
        yield from check_direction(include)
        yield from check_privacy(include)
        yield from check_confinement(include)
    for source in sorted(sources):
        if source.is_relative_to("core"):
            yield from check_core_file(root, source)
    yield from check_cycles(includes)
    yield from check_sizes(files + files_in(root, "shaders"))


def main() -> int:
    root = Path(sys.argv[1]) if len(sys.argv) > 1 else Path(__file__).resolve().parents[1]
    if not (root / "core").is_dir():
        print(f"check_layers.py: {root} has no folder named core", file=sys.stderr)
        return 2
    breaches = list(find_breaches(root))
    for breach in breaches:
        print(breach)
    return 1 if breaches else 0


if __name__ == "__main__":
    sys.exit(main())
