"""Has Khronos's reference compiler read the shaders that Mesa was given: check_glsl.py FOLDER

FOLDER is the MESA_SHADER_CAPTURE_PATH of any runs. It gets only programs whose shaders compiled, so
those that tests break on purpose are not among them.
"""

import os
import re
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from hashlib import sha256
from pathlib import Path

STAGES = {"vertex": "vert", "fragment": "frag"}


def distinct_shaders(folder: Path) -> list[Path]:
    """Writes each into a file of its own, with the extension that tells its stage."""
    found = set()
    for program in folder.glob("*.shader_test"):
        _, *parts = re.split(r"^\[(\w+) shader\]\n", program.read_text(errors="replace"), flags=re.MULTILINE)
        for stage, source in zip(parts[::2], parts[1::2]):
            path = folder / f"{sha256(source.encode()).hexdigest()[:16]}.{STAGES[stage]}"
            if path not in found:
                path.write_text(source)
                found.add(path)
    return sorted(found)


def validate(shaders: list[Path]) -> str:
    """The complaints, each under its shader's path."""
    done = subprocess.run(["glslangValidator", *shaders], capture_output=True, text=True, check=False)
    complaints = re.findall(r"^.*\n(?:(?:ERROR|WARNING).*\n)+", done.stdout, re.MULTILINE)
    return ("".join(complaints) or done.stdout + done.stderr) if done.returncode or complaints else ""


def main(folder: Path) -> None:
    shaders = distinct_shaders(folder)
    if not shaders:
        sys.exit(f"Mesa captured no program in {folder}")
    workers = min(len(os.sched_getaffinity(0)), len(shaders))
    with ThreadPoolExecutor(workers) as pool:
        report = "".join(pool.map(validate, (shaders[i::workers] for i in range(workers))))
    report += "".join(f"{path}: newer than GLSL 4.10\n" for path in shaders
                      if re.search(r"^\s*#\s*(version\s+4[2-9]|extension)", path.read_text(), re.MULTILINE))
    if report:
        sys.exit(report)
    print(f"{len(shaders)} distinct shaders are valid GLSL 4.10")


if __name__ == "__main__":
    main(Path(sys.argv[1]))
