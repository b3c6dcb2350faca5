#!/usr/bin/env python3
"""Times a baked hall's frame with 256 baked lights and with one, in turn, and prints the ratio.

The hall has no moving objects, so a ratio of 1 means that baked lights are free on the world.
"""

import argparse
import base64
import json
import statistics
import struct
import subprocess
import tempfile
from pathlib import Path
from typing import Any

ROOT = Path(__file__).resolve().parents[2]
MANY = 256


def cube_gltf() -> dict[str, Any]:
    """A matte cube from -1 to 1."""
    corners = [(x, y, z) for x in (-1, 1) for y in (-1, 1) for z in (-1, 1)]
    faces = [(0, 1, 3, 2), (4, 6, 7, 5), (0, 4, 5, 1), (2, 3, 7, 6), (0, 2, 6, 4), (1, 5, 7, 3)]
    data = b"".join(struct.pack("<3f", *corners[face[i]])
                    for face in faces for i in (0, 1, 2, 0, 2, 3))
    return {
        "asset": {"version": "2.0"}, "scenes": [{"nodes": [0]}], "nodes": [{"mesh": 0}],
        "meshes": [{"primitives": [{"attributes": {"POSITION": 0}, "material": 0}]}],
        "materials": [{"pbrMetallicRoughness": {
            "baseColorFactor": [0.6, 0.6, 0.6, 1], "metallicFactor": 0, "roughnessFactor": 0.7}}],
        "buffers": [{"byteLength": len(data), "uri": "data:application/octet-stream;base64,"
                     + base64.b64encode(data).decode()}],
        "bufferViews": [{"buffer": 0, "byteLength": len(data)}],
        "accessors": [{"bufferView": 0, "componentType": 5126, "type": "VEC3", "count": 36,
                       "min": [-1, -1, -1], "max": [1, 1, 1]}],
    }


def hall(light_count: int) -> dict[str, Any]:
    """A closed room of 16 x 4 x 16 m with pillars. Any number of lights gives the same flux."""
    boxes: list[tuple[list[float], list[float]]] = [([0, y, 0], [8.5, 0.25, 8.5])
                                                    for y in (-0.25, 4.25)]
    boxes += [([x, 2, 0], [0.25, 2, 8]) for x in (-8.25, 8.25)]
    boxes += [([0, 2, z], [8.5, 2, 0.25]) for z in (-8.25, 8.25)]
    boxes += [([x, 2, z], [0.3, 2, 0.3]) for x in (-6, -2, 2, 6) for z in (-6, -2, 2)]
    side = round(light_count ** 0.5)
    places = [16 * (i + 0.5) / side - 8 for i in range(side)]
    return {
        "lightwarp": 1,
        "camera": {"position": [0.5, 1.7, 7.5], "target": [0, 1.5, 0], "fov_y": 60},
        "objects": [{"file": "cube.gltf", "position": at, "scale": size} for at, size in boxes],
        "lights": [{"type": "point", "position": [x, 3, z], "lumens": 40000 / light_count,
                    "range": 14, "mode": "baked"} for x in places for z in places],
        "bake": {"luxel_size": 0.25, "samples": 32, "bounces": 2},
    }


def parse_arguments() -> argparse.Namespace:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--program", type=Path, default=ROOT / "build/bin/lightwarp")
    parser.add_argument("--rounds", type=int, default=5)
    parser.add_argument("--frames", type=int, default=30)
    parser.add_argument("--size", default="1280x720")
    parser.add_argument("--shading", default="source")
    return parser.parse_args()


def frame_ms(arguments: argparse.Namespace, scene: Path) -> float:
    done = subprocess.run([arguments.program, "bench", scene, f"--size={arguments.size}",
                           f"--frames={arguments.frames}", f"--shading={arguments.shading}",
                           "--no-switch"],
                          stdout=subprocess.PIPE, text=True, check=True)
    return float(json.loads(done.stdout)["frame_ms_median"])


def main() -> None:
    arguments = parse_arguments()
    times: dict[int, list[float]] = {1: [], MANY: []}
    with tempfile.TemporaryDirectory(prefix="lightwarp-bench-") as scratch:
        (Path(scratch) / "cube.gltf").write_text(json.dumps(cube_gltf()))
        scenes = {count: Path(scratch) / f"hall{count}.json" for count in times}
        for count, scene in scenes.items():
            scene.write_text(json.dumps(hall(count)))
            subprocess.run([arguments.program, "bake", scene], stdout=subprocess.DEVNULL,
                           check=True)
        for turn in range(arguments.rounds):
            for count in sorted(scenes, reverse=turn % 2 == 1):
                times[count].append(frame_ms(arguments, scenes[count]))
    ratios = [many / one for many, one in zip(times[MANY], times[1])]
    print(f"1 light {statistics.median(times[1]):.2f} ms, "
          f"{MANY} lights {statistics.median(times[MANY]):.2f} ms, "
          f"ratio {statistics.median(ratios):.3f} (from {min(ratios):.3f} to {max(ratios):.3f})")


if __name__ == "__main__":
    main()
