#!/usr/bin/env python3
"""Times the bake: against Cycles, against bare Embree, and with ten times as much to bake.

room     whole `lightwarp bake` processes on the peers' room, and their error. With Blender
         installed, Cycles' bake step at 256 samples is run in the middle of them.
rays     the gather's rays per second and bare Embree's, on one thread
scaling  time and memory with ten times the triangles, objects, lights or luxels

Times are in seconds: processor time (user and system), with elapsed time in brackets.
"""

import argparse
import json
import math
import os
import re
import shutil
import statistics
import subprocess
import sys
import tempfile
import time
from dataclasses import dataclass
from pathlib import Path

import exr
from bake_scenes import GROWING, Scene, with_objects
from peers import python_with_numpy

ROOT = Path(__file__).resolve().parents[2]
PARTS = ("room", "rays", "scaling")
CYCLES_SAMPLES = 256
ROOM_SAMPLES = (16, 128)


@dataclass(frozen=True)
class Run:
    processor: float
    elapsed: float
    megabytes: float
    output: str = ""

    def times(self) -> str:
        return f"{self.processor:.2f} ({self.elapsed:.2f})"

    def times_over(self, other: "Run") -> str:
        return f"{self.processor / other.processor:.1f} ({self.elapsed / other.elapsed:.1f})"

    def report(self) -> dict[str, float]:
        line = next(line for line in self.output.splitlines() if line.startswith("{"))
        return dict(json.loads(line))


def run(*command: str | Path) -> Run:
    """Through a shell, or the peak memory that it reports would start from this script's."""
    start = time.perf_counter()
    with subprocess.Popen(["sh", "-c", '"$@"; exit', "sh", *command], stdout=subprocess.PIPE,
                          stderr=subprocess.STDOUT, text=True) as process:
        assert process.stdout
        output = process.stdout.read()
        _, status, usage = os.wait4(process.pid, 0)
        process.returncode = os.waitstatus_to_exitcode(status)
    if process.returncode != 0:
        sys.exit(f"{' '.join(map(str, command))} failed:\n{output}")
    memory = re.search(r"(\d+) MB of memory", output)
    return Run(usage.ru_utime + usage.ru_stime, time.perf_counter() - start,
               int(memory[1]) if memory else math.nan, output)


def median(runs: list[Run]) -> Run:
    return Run(statistics.median(each.processor for each in runs),
               statistics.median(each.elapsed for each in runs),
               statistics.median(each.megabytes for each in runs))


def print_row(*cells: str) -> None:
    print("| " + " | ".join(f"{cell:<18}" for cell in cells) + " |", flush=True)


def print_heading(*cells: str) -> None:
    print()
    print_row(*cells)
    print_row(*["-" * 18] * len(cells))


def save(scene: Scene, path: Path) -> Path:
    path.write_text(json.dumps(scene))
    return path


def make_room(scratch: Path, peers: Path) -> Path | None:
    """With Cycles' atlas, and with the direct light in the lightmap as it is in Cycles'."""
    if not (peers / "make_scenes.py").exists():
        print(f"no room: the peers are not in {peers}")
        return None
    run(python_with_numpy(), peers / "make_scenes.py", scratch)
    return save({"lightwarp": 1, "objects": [{"file": "room.glb", "light_mode": "baked"}],
                 "bake": {"uv": "file", "atlas_size": 256}}, scratch / "room.json")


def relative_error(lightmap: Path, reference: Path) -> str:
    """The RMS over the mean. Under the boxes Cycles is black, and Lightwarp fills in on purpose."""
    found, truth = exr.read(lightmap), exr.read(reference)
    lit = [i for i, alpha in enumerate(truth["A"])
           if alpha > 0 and max(truth[channel][i] for channel in "RGB") > 1e-3]
    pairs = [(found[channel][i], truth[channel][i]) for channel in "RGB" for i in lit]
    squared = statistics.fmean((value - expected) ** 2 for value, expected in pairs)
    return f"{math.sqrt(squared) / statistics.fmean(expected for _, expected in pairs):.2%}"


def run_cycles(scratch: Path, peers: Path) -> Run:
    """The bake step alone. Starting and importing are charged as one busy thread."""
    # Blender takes its modules from the first Python on the path, and only Debian's has NumPy.
    whole = run("env", f"PATH=/usr/bin:{os.environ['PATH']}", "blender", "-b",
                "--python-exit-code", "1", "-P", peers / "cycles_bake.py", "--",
                scratch / "room.glb", scratch / "cycles.exr", "--samples", str(CYCLES_SAMPLES))
    step = whole.report()["bake_seconds"]
    return Run(whole.processor - (whole.elapsed - step), step, whole.megabytes)


def time_room(room: Path, arguments: argparse.Namespace) -> None:
    scratch, reference = room.parent, arguments.peers / "room_reference.exr"
    ours: dict[int, list[Run]] = {samples: [] for samples in ROOM_SAMPLES}
    theirs: list[Run] = []
    for turn in range(arguments.rounds + 1):
        if turn and arguments.cycles:
            theirs.append(run_cycles(scratch, arguments.peers))
        for samples in ROOM_SAMPLES * 2:
            ours[samples].append(run(arguments.lightwarp, "bake", room, f"--samples={samples}",
                                     "--export", scratch / f"ours{samples}"))
    print_heading("room", "error", "time", "times faster")
    if theirs:
        print_row(f"Cycles, {CYCLES_SAMPLES}", relative_error(scratch / "cycles.exr", reference),
                  median(theirs).times(), "")
    for samples, runs in ours.items():
        print_row(f"Lightwarp, {samples}",
                  relative_error(scratch / f"ours{samples}/flat.exr", reference),
                  median(runs).times(), median(theirs).times_over(median(runs)) if theirs else "")


def time_rays(scenes: list[Path], arguments: argparse.Namespace) -> None:
    print_heading("million rays / s", "gather", "bare Embree", "ratio")
    for scene in scenes:
        report = run(arguments.bench_rays, scene).report()
        gather, bare = report["gather_rays_per_second"], report["embree_rays_per_second"]
        print_row(scene.stem, f"{gather / 1e6:.2f}", f"{bare / 1e6:.2f}", f"{gather / bare:.2f}")


def time_scaling(scratch: Path, arguments: argparse.Namespace) -> None:
    print_heading("ten times", "time before", "time after", "time ratio", "memory ratio (MB)")
    for name, (make, count) in GROWING.items():
        small, large = (save(make(scratch, amount), scratch / f"{name}{amount}.json")
                        for amount in (count, 10 * count))
        runs: dict[Path, list[Run]] = {small: [], large: []}
        for scene in [small] + [large, small] * arguments.rounds:
            runs[scene].append(run(arguments.lightwarp, "bake", scene))
        before, after = median(runs[small]), median(runs[large])
        print_row(f"{count:,} {name}", before.times(), after.times(), after.times_over(before),
                  f"{after.megabytes / before.megabytes:.1f} "
                  f"({after.megabytes:.0f} / {before.megabytes:.0f})")


def parse_arguments() -> argparse.Namespace:
    parser = argparse.ArgumentParser(description=__doc__,
                                     formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("--parts", default=",".join(PARTS), help="default: %(default)s")
    parser.add_argument("--rounds", type=int, default=1, help="of Cycles, and of each large bake")
    parser.add_argument("--no-cycles", action="store_true", help="leave Blender out")
    parser.add_argument("--scene", type=Path, action="append", default=[],
                        help="one more scene to count rays in")
    parser.add_argument("--lightwarp", type=Path, default=ROOT / "build/bin/lightwarp",
                        help="in a build with -DLIGHTWARP_TESTS=ON")
    parser.add_argument("--peers", type=Path, default=ROOT.parent / "shared/peers")
    arguments = parser.parse_args()
    arguments.parts = set(arguments.parts.split(","))
    arguments.cycles = not arguments.no_cycles and shutil.which("blender") is not None
    arguments.lightwarp = arguments.lightwarp.resolve()
    arguments.bench_rays = arguments.lightwarp.parents[1] / "tests/bench_rays"
    if unknown := arguments.parts - set(PARTS):
        parser.error(f"no part {', '.join(sorted(unknown))}; there are {', '.join(PARTS)}")
    if arguments.rounds < 1:
        parser.error("--rounds must be at least 1")
    for needed in [arguments.lightwarp] + [arguments.bench_rays] * ("rays" in arguments.parts):
        if not needed.exists():
            parser.error(f"{needed} is missing")
    return arguments


def main() -> None:
    arguments = parse_arguments()
    with tempfile.TemporaryDirectory(prefix="lightwarp-bench-") as folder:
        scratch = Path(folder)
        room = make_room(scratch, arguments.peers) if arguments.parts != {"scaling"} else None
        if room and "room" in arguments.parts:
            time_room(room, arguments)
        if "rays" in arguments.parts:
            crowd = save(with_objects(scratch, 1000), scratch / "hall with boxes.json")
            time_rays([*filter(None, [room]), crowd, *arguments.scene], arguments)
        if "scaling" in arguments.parts:
            time_scaling(scratch, arguments)


if __name__ == "__main__":
    main()
