#!/usr/bin/env python3
"""Compares the live picture with the path-traced reference. Fails if an error is 8% or more."""

import argparse
import json
import re
import struct
import subprocess
import sys
import tempfile
import zlib
from dataclasses import dataclass
from pathlib import Path

import scenes

LIMIT = 0.08
DARK_FLOOR = 0.01  # of the reference's mean, so that black pixels do not divide by zero
FULL_SCALE = 0.5  # the relative error that the difference picture shows in full colour
WHITE = 9.6  # cd/m^2 at the scenes' EV100 of 3

Color = tuple[float, ...]


@dataclass(frozen=True)
class Effort:
    width: int
    samples: int  # of the reference, per pixel
    room_samples: int  # more, since most of its light has bounced
    luxel_size: float


FULL = Effort(360, 128, 1024, 0.05)
QUICK = Effort(180, 32, 512, 0.1)


@dataclass(frozen=True)
class Errors:
    relative: float  # the mean of each pixel's
    weighted: float  # the summed absolute error over the summed reference
    bias: float


def run(program: Path, *words: object) -> None:
    done = subprocess.run([program, *map(str, words)], capture_output=True, text=True, check=False)
    if done.returncode:
        sys.exit(f"lightwarp {words[0]} failed:\n{done.stderr}")


def read_pfm(path: Path) -> list[Color]:
    """Top row first."""
    _, size, _, data = path.read_bytes().split(b"\n", 3)
    width, height = map(int, size.split())
    pixels = list(struct.iter_unpack("<3f", data))
    return [pixel for y in reversed(range(height)) for pixel in pixels[y * width:(y + 1) * width]]


def luminance(color: Color) -> float:
    return 0.2126 * color[0] + 0.7152 * color[1] + 0.0722 * color[2]


def compare(live: list[Color], reference: list[Color],
            covered: list[bool]) -> tuple[Errors, list[float]]:
    """The errors over the covered pixels, and every pixel's signed relative error."""
    pairs = [(luminance(a), luminance(b)) for a, b in zip(live, reference, strict=True)]
    counted = [pair for pair, inside in zip(pairs, covered, strict=True) if inside]
    total = sum(b for _, b in counted)
    floor = DARK_FLOOR * total / len(counted)
    errors = Errors(sum(abs(a - b) / (b + floor) for a, b in counted) / len(counted),
                    sum(abs(a - b) for a, b in counted) / total,
                    sum(a for a, _ in counted) / total - 1)
    return errors, [(a - b) / (b + floor) for a, b in pairs]


def displayed(color: Color) -> bytes:
    return bytes(round(255 * (max(c, 0) / (max(c, 0) + WHITE / 2)) ** (1 / 2.2)) for c in color)


def false_color(error: float) -> bytes:
    ink = (255, 110, 30) if error > 0 else (40, 150, 255)
    return bytes(round(c * min(abs(error) / FULL_SCALE, 1)) for c in ink)


def write_png(path: Path, rows: list[bytes]) -> None:
    def chunk(body: bytes) -> bytes:
        return struct.pack(">I", len(body) - 4) + body + struct.pack(">I", zlib.crc32(body))

    header = struct.pack(">IIBBBBB", len(rows[0]) // 3, len(rows), 8, 2, 0, 0, 0)
    path.write_bytes(b"\x89PNG\r\n\x1a\n" + chunk(b"IHDR" + header) +
                     chunk(b"IDAT" + zlib.compress(b"".join(b"\0" + row for row in rows))) +
                     chunk(b"IEND"))


def write_jpeg(program: Path, folder: Path, path: Path, rows: list[bytes]) -> None:
    """Python has no JPEG encoder, so Lightwarp draws the picture on an unlit square."""
    width, height = len(rows[0]) // 3, len(rows)
    write_png(folder / "sheet.png", rows)
    (folder / "sheet.json").write_text(json.dumps({
        "lightwarp": 1, "tone_map": "linear",
        "objects": [{"file": scenes.write_model(folder, "sheet", scenes.square()),
                     "scale": [width / height, 1, 1]}],
        "materials": {"*": {"unlit": True, "base_color_texture": {
            "file": "sheet.png", "nearest": True, "mipmaps": False}}},
        "camera": {"position": [0, 0, 1], "target": [0, 0, 0], "ortho_height": 2}}))
    run(program, "render", folder / "sheet.json", "-o", path, "--size", f"{width}x{height}")


def draw(program: Path, scene: Path, size: str, samples: int, twin: Path | None) -> list[list[Color]]:
    """The live picture, the reference and the outline. `twin` has the same reference."""
    live, outline = scene.with_suffix(".live.pfm"), scene.with_suffix(".outline.pfm")
    reference = (twin or scene).with_suffix(".reference.pfm")
    run(program, "render", scene, "-o", live, size, "--msaa", 4)
    run(program, "render", scene, "-o", outline, size, "--term", "silhouette", "--shadows", "off")
    if not twin:
        run(program, "reference", scene, "-o", reference, size, "--samples", samples)
    return [read_pfm(path) for path in (live, reference, outline)]


def side_by_side(tiles: tuple[list[Color], ...], width: int) -> list[Color]:
    return [pixel for start in range(0, len(tiles[0]), width) for tile in tiles
            for pixel in tile[start:start + width]]


def validate(program: Path, folder: Path, name: str, effort: Effort,
             images: Path | None, done: list[str]) -> Errors:
    paths = scenes.write_case(folder, name, effort.luxel_size)
    is_room = name.startswith("room")
    width, height = effort.width // (3 if is_room else 1), effort.width // 3
    samples = effort.room_samples if is_room else effort.samples
    if name not in scenes.LIGHTS:
        run(program, "bake", paths[0])
    same = scenes.SAME_REFERENCE.get(name)
    twin = folder / f"{same}-0.json" if same in done else None
    tile = width // len(paths)
    drawn = [draw(program, path, f"--size={tile}x{height}", samples, twin) for path in paths]
    live, reference, outline = (side_by_side(tiles, tile) for tiles in zip(*drawn))
    errors, signed = compare(live, reference, [pixel[0] == 0 for pixel in outline])
    if images:
        panels = [list(map(displayed, live)), list(map(displayed, reference)),
                  list(map(false_color, signed))]
        rows = [b"".join(b"".join(panel[y * width:(y + 1) * width]) for panel in panels)
                for y in range(height)]
        write_jpeg(program, folder, images / f"validation-{name}.jpg", rows)
    return errors


def table_row(name: str, errors: Errors) -> str:
    return (f"| {name} | {errors.relative:.1%} | {errors.weighted:.1%} | {errors.bias:+.1%} "
            f"| ![{name}](images/validation-{name}.jpg) |")


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("program", type=Path, help="the lightwarp program")
    parser.add_argument("--cases", nargs="+", choices=scenes.CASES + scenes.KNOWN_MISSES)
    parser.add_argument("--quick", action="store_true", help="two cases, small")
    parser.add_argument("--docs", type=Path, help="renew validation.md and its images here")
    parser.add_argument("--keep", type=Path, help="leave the scenes and pictures in this folder")
    given = parser.parse_args()
    cases = given.cases or (("room", "rectangle") if given.quick else
                            scenes.CASES + scenes.KNOWN_MISSES)
    done: list[str] = []
    missed: list[str] = []
    with tempfile.TemporaryDirectory() as scratch:
        folder = given.keep or Path(scratch)
        folder.mkdir(parents=True, exist_ok=True)
        for name in cases:
            errors = validate(given.program.resolve(), folder, name, QUICK if given.quick else FULL,
                              given.docs / "images" if given.docs else given.keep, done)
            done.append(name)
            row = table_row(name, errors)
            print(row.rsplit(" ![", 1)[0], flush=True)
            if given.docs:
                page = given.docs / "validation.md"
                page.write_text(re.sub(rf"(?m)^\| {name} \|.*$", row, page.read_text()))
            if name in scenes.CASES and not errors.relative < LIMIT:
                missed.append(name)
    if missed:
        print(f"over {LIMIT:.0%}: {', '.join(missed)}", file=sys.stderr)
    return 1 if missed else 0


if __name__ == "__main__":
    sys.exit(main())
