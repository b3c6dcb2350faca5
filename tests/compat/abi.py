"""The ABI of a set of public headers, and what in it would break a binary built for another.

The headers are compiled into an empty library with debug information, so no build needs any, and
nothing private gets in. The additions that the rules allow are then taken out of its description,
after which abidiff must find no difference at all. abidiff's own suppressions would not do: they
pass every change to a struct that also grew.
"""

import re
import subprocess
import tempfile
from pathlib import Path
from xml.etree import ElementTree
from xml.etree.ElementTree import Element

PROTOTYPE = r"^LW_API [^(;]*?(\w+)\([^;]*"


def header_text(include: Path) -> str:
    text = "".join(path.read_text() for path in sorted(include.glob("lightwarp/*.h")))
    return re.sub(r"/\*.*?\*/", "", text, flags=re.DOTALL)


def functions(include: Path) -> set[str]:
    return set(re.findall(PROTOTYPE, header_text(include), re.MULTILINE))


def stand_in(include: Path) -> str:
    """C that defines every function, and exports a variable for every other name."""
    text = header_text(include)
    lines = [f"#include <lightwarp/{path.name}>" for path in sorted(include.glob("lightwarp/*.h"))]
    lines += [match[0] + " {}" for match in re.finditer(PROTOTYPE, text, re.MULTILINE)]
    names = re.findall(r"^typedef (?:struct|enum|union) (\w+)", text, re.MULTILINE)
    names += re.findall(r"^static inline [^(]*?(\w+)\(", text, re.MULTILINE)
    lines += [f"__typeof__({name}) *has_{name};" for name in dict.fromkeys(names)]
    numbers = re.findall(r"^#define (LW_(?!VERSION)\w+) +[-(\d]", text, re.MULTILINE)
    for flags in re.findall(r"^enum \{(.*?)\}", text, re.MULTILINE | re.DOTALL):
        numbers += re.findall(r"(\w+) *=", flags)
    values = ", ".join(f"value_of_{name} = (long)({name})" for name in numbers)
    return "\n".join([*lines, f"enum constants {{{values}}} constants;\n"])


def describe(include: Path) -> str:
    """As libabigail's XML."""
    with tempfile.TemporaryDirectory() as scratch:
        Path(scratch, "lightwarp.c").write_text(stand_in(include))
        subprocess.run(["gcc", "-std=gnu11", "-w", "-g", "-shared", "-fPIC", "-nostdlib",
                        f"-I{include.resolve()}", "lightwarp.c", "-o", "lightwarp.so"],
                       cwd=scratch, check=True)
        return subprocess.run(["abidw", "--no-corpus-path", "--no-comp-dir-path", "--no-show-locs",
                               "--no-elf-needed", "--no-parameter-names", "--type-id-style", "hash",
                               "lightwarp.so"],
                              cwd=scratch, check=True, capture_output=True, text=True).stdout


def by_name(corpus: Element, tag: str) -> dict[str, Element]:
    return {each.attrib["name"]: each for each in corpus.iter(tag)
            if each.get("is-declaration-only") != "yes"}


def member_name(member: Element) -> str:
    return member[0].attrib["name"]


def is_aligned(include: Path, name: str, size: int) -> bool:
    source = (f"#include <lightwarp/lightwarp.h>\n"
              f"_Static_assert({size} % _Alignof({name}) == 0, \"\");\n")
    return subprocess.run(["gcc", f"-I{include}", "-fsyntax-only", "-xc", "-"], input=source, text=True,
                          capture_output=True, check=False).returncode == 0


def remove_new_members(old: Element, new: Element, include: Path) -> list[str]:
    """Cuts a sized struct back to its old length. Returns what is wrong with the way it grew."""
    name, size = old.attrib["name"], int(old.attrib["size-in-bits"])
    known = [member_name(member) for member in old]
    added = [member for member in list(new)[len(known):] if member_name(member) not in known]
    if "struct_size" not in known or not added:
        return []
    faults = [f"{name}.{member_name(member)} lies in the old struct's tail padding, which old programs "
              "leave unset and struct_size cannot tell from it; put `uint32_t : 32;` before it"
              for member in added if int(member.attrib["layout-offset-in-bits"]) < size]
    if not is_aligned(include, name, size // 8):
        faults.append(f"{name} is now aligned so that its old struct_size would be refused")
    for member in added:
        new.remove(member)
    new.set("size-in-bits", str(size))
    return faults


def remove_new_values(old: Element, new: Element) -> None:
    known = {value.get("name") for value in old.findall("enumerator")}
    for value in new.findall("enumerator"):
        if value.get("name") not in known:
            new.remove(value)


def breaks(baseline: str, include: Path) -> str:
    """Empty if all that was built for the baseline works with these headers' library."""
    old, new = ElementTree.fromstring(baseline), ElementTree.fromstring(describe(include))
    structs, enums = by_name(new, "class-decl"), by_name(new, "enum-decl")
    faults = [fault for name, struct in by_name(old, "class-decl").items() if name in structs
              for fault in remove_new_members(struct, structs[name], include)]
    for name, enum in by_name(old, "enum-decl").items():
        if name in enums:
            remove_new_values(enum, enums[name])
    with tempfile.TemporaryDirectory() as scratch:
        for name, corpus in (("old.abi", old), ("new.abi", new)):
            ElementTree.ElementTree(corpus).write(Path(scratch, name))
        done = subprocess.run(["abidiff", "--harmless", "--no-added-syms", "--no-default-suppression",
                               "old.abi", "new.abi"],
                              cwd=scratch, check=False, capture_output=True, text=True)
    if done.returncode:
        faults.append(f"abidiff's status is {done.returncode}:\n{done.stdout}{done.stderr}")
    return "\n".join(faults)
