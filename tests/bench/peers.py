#!/usr/bin/env python3
"""Runs Lightwarp and Filament in turn on the same scenes, and prints Lightwarp / Filament.

Each figure is the median over the rounds, and a ratio below 1 is in Lightwarp's favour. The peers'
folder holds make_scenes.py (which needs NumPy) and the filament-bench driver.
"""

import argparse
import json
import math
import os
import statistics
import subprocess
import sys
import tempfile
from dataclasses import dataclass, replace
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
FIGURES = {"frame_ms_median": "frame ms", "first_frame_ms": "first frame ms",
           "peak_rss_mb": "memory MB"}
UNIT_EXPOSURE_EV100 = math.log2(1 / 1.2)

Report = dict[str, float]


@dataclass(frozen=True)
class Case:
    scene: str
    shadows: bool = False
    msaa: int = 1
    light_far: int | None = None  # Filament's light grid is quickest when fitted to the scene.
    bloom: bool = False  # Also reports what it adds to the same case without it.


CASES = {
    "spheres": Case("spheres"),
    "spheres-shadows": Case("spheres", shadows=True),
    "spheres-msaa": Case("spheres", msaa=4),
    "spheres-bloom": Case("spheres", bloom=True),
    "lights64": Case("lights64", light_far=25),
    "lights256": Case("lights256", light_far=25),
    "objects5k": Case("objects5k"),
}


def parse_arguments() -> argparse.Namespace:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--cases", default=",".join(CASES), help="default: %(default)s")
    parser.add_argument("--rounds", type=int, default=3)
    parser.add_argument("--frames", type=int, default=30)
    parser.add_argument("--size", default="1280x720")
    parser.add_argument("--shading", default="frostbite")
    parser.add_argument("--fixed-exposure", action="store_true",
                        help="expose Lightwarp as Filament is, instead of metering each frame")
    parser.add_argument("--cold", action="store_true", help="start every run with no shader cache")
    parser.add_argument("--lightwarp", type=Path, default=ROOT / "build/bin/lightwarp")
    parser.add_argument("--peers", type=Path, default=ROOT.parent / "shared/peers")
    arguments = parser.parse_args()
    if unknown := set(arguments.cases.split(",")) - set(CASES):
        parser.error(f"no case {', '.join(sorted(unknown))}; there are {', '.join(CASES)}")
    if arguments.rounds < 1:
        parser.error("--rounds must be at least 1")
    for needed in (arguments.lightwarp, arguments.peers / "filament-bench"):
        if not needed.exists():
            parser.error(f"{needed} is missing")
    return arguments


def python_with_numpy() -> str:
    """The distribution's NumPy is seen only by the distribution's Python."""
    for python in filter(os.path.exists, (sys.executable, "/usr/bin/python3")):
        probe = subprocess.run([python, "-c", "import numpy"], capture_output=True, check=False)
        if probe.returncode == 0:
            return python
    sys.exit("the peers' scenes need NumPy: apt install python3-numpy")


def commands(case: Case, scratch: Path, arguments: argparse.Namespace) -> list[list[str]]:
    """Lightwarp's command line, then Filament's."""
    common = [str(scratch / f"{case.scene}.glb"), "--size", arguments.size,
              "--frames", str(arguments.frames), "--msaa", str(case.msaa)]
    ours = [str(arguments.lightwarp.resolve()), "bench", *common, "--shading", arguments.shading,
            "--shadows", "on" if case.shadows else "off", "--no-switch"]
    theirs = [str(arguments.peers.resolve() / "filament-bench"), *common]
    if arguments.fixed_exposure:
        ours += ["--ev100", str(UNIT_EXPOSURE_EV100)]
    if case.shadows:
        theirs += ["--shadows"]
    if case.bloom:
        ours += ["--post", "bloom"]
        theirs += ["--bloom"]
    if case.light_far:
        theirs += ["--light-far", str(case.light_far)]
    return [ours, theirs]


def run(command: list[str], scratch: Path, cold: bool) -> Report:
    cache = tempfile.mkdtemp(dir=scratch) if cold else str(scratch / "cache")
    os.makedirs(cache, exist_ok=True)
    done = subprocess.run(command, env={**os.environ, "XDG_CACHE_HOME": cache},
                          capture_output=True, text=True, check=False)
    if done.returncode != 0:
        sys.exit(f"{' '.join(command)} failed:\n{done.stderr}")
    report: Report = json.loads(done.stdout.splitlines()[-1])
    return report


def measure(case: Case, scratch: Path, arguments: argparse.Namespace) -> list[Report]:
    """The medians for Lightwarp, then for Filament."""
    return measure_in_turn(commands(case, scratch, arguments), scratch, arguments)


def measure_in_turn(pair: list[list[str]], scratch: Path,
                    arguments: argparse.Namespace) -> list[Report]:
    if not arguments.cold:
        for command in pair:
            run([*command, "--frames", "1"], scratch, cold=False)
    reports: list[list[Report]] = [[], []]
    for round_number in range(arguments.rounds):
        for side in (1, 0) if round_number % 2 else (0, 1):
            reports[side].append(run(pair[side], scratch, arguments.cold))
    return [{figure: statistics.median(report[figure] for report in side) for figure in FIGURES}
            for side in reports]


def print_row(name: str, cells: list[str]) -> None:
    print(f"| {name:<15} | " + " | ".join(f"{cell:<24}" for cell in cells) + " |", flush=True)


def print_ratios(name: str, ours: Report, theirs: Report) -> None:
    print_row(name, [f"{ours[f] / theirs[f] if theirs[f] > 0 else math.nan:.2f} "
                     f"({ours[f]:.1f} / {theirs[f]:.1f})" for f in FIGURES])


def difference(report: Report, base: Report) -> Report:
    return {figure: report[figure] - base[figure] for figure in FIGURES}


def main() -> None:
    arguments = parse_arguments()
    with tempfile.TemporaryDirectory(prefix="lightwarp-peers-") as folder:
        subprocess.run([python_with_numpy(), arguments.peers / "make_scenes.py", folder],
                       check=True)
        print_row("case", list(FIGURES.values()))
        print_row("-" * 15, ["-" * 24] * len(FIGURES))
        for name in arguments.cases.split(","):
            reports = measure(CASES[name], Path(folder), arguments)
            print_ratios(name, *reports)
            if CASES[name].bloom:
                plain = measure(replace(CASES[name], bloom=False), Path(folder), arguments)
                print_ratios("added by bloom", *map(difference, reports, plain))


if __name__ == "__main__":
    main()
