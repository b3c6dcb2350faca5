"""Records today's version in a folder of its own. Run it through scripts/freeze."""

import re
import shutil
import subprocess
import sys
from pathlib import Path

import abi
from releases import BAKE, BAKED_SCENE, BUILD, CHECKOUT, HERE, contents, releases, run_host, vocabulary


def version() -> str:
    return re.findall(r"project\(lightwarp VERSION ([\d.]+)", (CHECKOUT / "CMakeLists.txt").read_text())[0]


def is_committed(release: Path) -> bool:
    return bool(subprocess.run(["git", "ls-tree", "HEAD", release], cwd=CHECKOUT,
                               capture_output=True, check=False).stdout)


def unused_keys(release: Path) -> set[str]:
    """Those in the reader's tables that none of the release's files has."""
    tables = "".join(path.read_text() for pattern in ("scene/read/*.c", "lut/grade.c")
                     for path in (CHECKOUT / "core/formats").glob(pattern))
    keys = re.findall(r'(?:\{|[A-Z]\()"([a-z_0-9]+)"(?:\}|, (?:FIELD_|read_|\.only))', tables)
    files = "".join(path.read_text() for path in (release / "scenes").glob("*.json"))
    return set(keys) - set(re.findall(r'"(\w+)":', files))


def write_lines(path: Path, lines: list[str]) -> None:
    path.write_text("".join(f"{line}\n" for line in lines))


def main() -> None:
    release = HERE / version()
    if is_committed(release):
        sys.exit(f"{release.name} is frozen, and must not change. Raise the version first.")
    if not release.exists():
        shutil.copytree(releases()[-1], release)
    if missing := unused_keys(release):
        sys.exit(f"Use these keys in {release}/scenes, and run this again: {', '.join(sorted(missing))}")
    shutil.rmtree(release / "include", ignore_errors=True)
    shutil.copytree(CHECKOUT / "include", release / "include", copy_function=shutil.copyfile)
    (release / "lightwarp.abi").write_text(abi.describe(release / "include"))
    subprocess.run(["cmake", "--build", BUILD, "--target", "lightwarp_compat"], check=True)
    run_host(release, "bake", BAKED_SCENE, BAKE)
    write_lines(release / "contents.txt", contents(release))
    write_lines(release / "vocabulary.txt", vocabulary())
    print(f"Froze {release.relative_to(CHECKOUT)}. Read what changed there before you commit it.")


if __name__ == "__main__":
    main()
