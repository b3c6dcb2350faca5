#!/usr/bin/env python3
"""Runs two builds of Lightwarp in turn on the peers' scenes, and prints this one / the other.

A ratio below 1 is in this build's favour. Each figure is the median over the rounds.
"""

import argparse
import subprocess
import tempfile
from pathlib import Path

import peers


def parse_arguments() -> argparse.Namespace:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("other", type=Path, help="the other build's lightwarp program")
    parser.add_argument("--cases", default=",".join(peers.CASES), help="default: %(default)s")
    parser.add_argument("--rounds", type=int, default=7)
    parser.add_argument("--frames", type=int, default=9)
    parser.add_argument("--size", default="1280x720")
    parser.add_argument("--shading", default="frostbite")
    parser.add_argument("--cold", action="store_true", help="start every run with no shader cache")
    parser.add_argument("--lightwarp", type=Path, default=peers.ROOT / "build/bin/lightwarp")
    parser.add_argument("--peers", type=Path, default=peers.ROOT.parent / "shared/peers")
    parser.set_defaults(fixed_exposure=False)
    arguments = parser.parse_args()
    if unknown := set(arguments.cases.split(",")) - set(peers.CASES):
        parser.error(f"no case {', '.join(sorted(unknown))}; there are {', '.join(peers.CASES)}")
    if arguments.rounds < 1:
        parser.error("--rounds must be at least 1")
    for needed in (arguments.lightwarp, arguments.other, arguments.peers / "make_scenes.py"):
        if not needed.exists():
            parser.error(f"{needed} is missing")
    return arguments


def measure(case: peers.Case, scratch: Path, arguments: argparse.Namespace) -> list[peers.Report]:
    """The medians for this build, then for the other."""
    ours = peers.commands(case, scratch, arguments)[0]
    pair = [ours, [str(arguments.other.resolve()), *ours[1:]]]
    return peers.measure_in_turn(pair, scratch, arguments)


def main() -> None:
    arguments = parse_arguments()
    with tempfile.TemporaryDirectory(prefix="lightwarp-builds-") as folder:
        subprocess.run([peers.python_with_numpy(), arguments.peers / "make_scenes.py", folder],
                       check=True)
        peers.print_row("case", list(peers.FIGURES.values()))
        peers.print_row("-" * 15, ["-" * 24] * len(peers.FIGURES))
        for name in arguments.cases.split(","):
            peers.print_ratios(name, *measure(peers.CASES[name], Path(folder), arguments))


if __name__ == "__main__":
    main()
