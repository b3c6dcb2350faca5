#!/usr/bin/env python3
"""Times how long a saved GLSL file takes to show in the viewer, on the demo, under Xvfb.

The whole demo is shaded by the plugin that `plugin new` writes. Each save keeps all of its work and
tints the result, so no cache has the program. The time runs from the save to the tint on the screen.
"""

import argparse
import os
import random
import statistics
import struct
import subprocess
import sys
import tempfile
import time
from contextlib import ExitStack
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
PATIENCE_SECONDS = 60
PANEL_WIDTH = 360


def parse_arguments() -> argparse.Namespace:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--saves", type=int, default=9)
    parser.add_argument("--size", default="1280x720")
    parser.add_argument("--lightwarp", type=Path, default=ROOT / "build/bin/lightwarp")
    parser.add_argument("options", nargs="*", help="for the viewer, after --")
    return parser.parse_args()


def ground_color(screen: Path) -> tuple[int, int, int]:
    """A pixel low in the middle of the picture. Xvfb keeps the screen as an XWD file."""
    with screen.open("rb") as file:
        header = struct.unpack(">25I", file.read(100))
        width, height, line, start = header[4], header[5], header[12], header[0] + 12 * header[19]
        file.seek(start + height * 5 // 6 * line + (width - PANEL_WIDTH) // 2 * 4)
        blue, green, red = file.read(3)
    return red, green, blue


def wait_for_tint(screen: Path, channel: int) -> None:
    deadline = time.monotonic() + PATIENCE_SECONDS
    while (color := ground_color(screen))[channel] <= 2 * max(color[channel - 1], color[channel - 2]):
        if time.monotonic() > deadline:
            sys.exit("the viewer did not show the saved file")
        time.sleep(0.005)


def tinted(source: str, channel: int) -> str:
    tint = ", ".join(f"{random.uniform(0.9, 1):.6f}" if i == channel else "0.01" for i in range(3))
    return source.replace("return s.base_color *", f"return vec3({tint}) * s.base_color *")


def main() -> None:
    arguments = parse_arguments()
    program = arguments.lightwarp.resolve()
    with ExitStack() as stack:
        folder = Path(stack.enter_context(tempfile.TemporaryDirectory(prefix="lightwarp-reload-")))

        def start(*command: str | Path) -> "subprocess.Popen[str]":
            process = stack.enter_context(
                subprocess.Popen(command, cwd=folder, stdout=subprocess.PIPE, text=True))
            stack.callback(process.terminate)
            return process

        start(program, "plugin", "new", "mine", "--no-compiler").communicate()
        # Bakes the demo, if it is not yet cached.
        start(program, "render", "-o", "baked.png", "--size", "16x9").communicate()
        width, height = map(int, arguments.size.split("x"))
        server = start("Xvfb", "-displayfd", "1", "-screen", "0", f"{width + PANEL_WIDTH}x{height}x24",
                       "-nocursor", "-nolisten", "tcp", "-fbdir", folder)
        assert server.stdout is not None
        os.environ["DISPLAY"] = f":{int(server.stdout.readline())}"
        glsl, screen = folder / "mine/mine.glsl", folder / "Xvfb_screen0"
        source = glsl.read_text()
        glsl.write_text(tinted(source, 0))
        start(program, "view", "--plugin-path", "mine", "--shading", "mine", "--size",
              arguments.size, *arguments.options)
        wait_for_tint(screen, 0)

        seconds = []
        for save in range(1, arguments.saves + 1):
            time.sleep(random.uniform(1, 2))
            glsl.write_text(tinted(source, save % 2))
            saved = time.monotonic()
            wait_for_tint(screen, save % 2)
            seconds.append(time.monotonic() - saved)
    print(f"save to screen: median {statistics.median(seconds):.2f} s, "
          f"{min(seconds):.2f} to {max(seconds):.2f} s over {len(seconds)} saves")


if __name__ == "__main__":
    main()
