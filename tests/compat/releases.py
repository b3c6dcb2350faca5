"""The frozen releases, and how what they recorded is read from today's build."""

import json
import os
import struct
import subprocess
from pathlib import Path

HERE = Path(__file__).resolve().parent
CHECKOUT = HERE.parents[1]
BUILD = Path(os.environ["LW_TEST_BUILD_DIR"]).resolve()
BAKED_SCENE, BAKE = "everything.json", "everything.lwbake"


def releases() -> list[Path]:
    return sorted(HERE.glob("[0-9]*"), key=lambda path: [int(part) for part in path.name.split(".")])


def output_of(*command: str | Path, folder: Path | None = None) -> str:
    done = subprocess.run(command, cwd=folder, capture_output=True, text=True, timeout=300, check=False)
    if done.returncode:
        raise AssertionError(f"{command} gave {done.returncode}:\n{done.stderr}")
    return done.stdout


def run_host(release: Path, *arguments: str | Path, name: str = "host") -> str:
    built = BUILD / "tests/compat" / release.name
    return output_of(built / name, built / "frozen.so", *arguments, folder=release / "scenes")


def contents(release: Path, host: str = "host") -> list[str]:
    """All that the release's files hold, by its own host's account."""
    lines = []
    for path in sorted((release / "scenes").glob("*.json")):
        verb = "grade" if path.name.startswith("grade") else "describe"
        bake = [BAKE] if path.name == BAKED_SCENE else []
        lines += [f"{path.name} {line}"
                  for line in run_host(release, verb, path.name, *bake, name=host).splitlines()]
    return sorted(lines)


def bake_chunks(path: Path) -> dict[bytes, bytes]:
    data, chunks, at = path.read_bytes(), {}, 20
    while at < len(data) - 8:
        tag, _, size = struct.unpack_from("<4sIQ", data, at)
        chunks[tag] = data[at + 16:at + 16 + size]
        at += 16 + size
    return chunks


def lightwarp(*arguments: str) -> str:
    return output_of(BUILD / "bin/lightwarp", *arguments)


def completions(*words: str) -> list[str]:
    return [line.split("\t")[0] for line in lightwarp("--complete", *words).splitlines()]


def vocabulary() -> list[str]:
    """What a script may name: commands, options, looks, parameters, terms and keys of the JSON."""
    commands = [[word] for word in completions("") if word != "plugin"]
    commands += [["plugin", word] for word in completions("plugin", "")]
    lines = {" ".join(["lightwarp", *command, option])
             for command in commands for option in completions(*command, "-")}
    listing = json.loads(lightwarp("plugins", "--json"))
    lines |= {f"term {term}" for term in listing["core_terms"]}
    for look in listing["looks"]:
        lines.add(f"{look['kind']} {look['id']}")
        lines |= {f"plugins --json looks.{key}" for key in look}
        lines |= {f"term {term} of {look['id']}" for term in look.get("terms", [])}
        for param in look["params"]:
            name = f"parameter {look['id']}.{param['name']}"
            lines |= {f"{name} {word}" for word in [param["type"], *param.get("choices", [])]}
            lines |= {f"plugins --json looks.params.{key}" for key in param}
    return sorted(lines)
