"""Scenes for timing the bake: a hall, with any amount of one thing in it."""

import json
import math
import random
from array import array
from collections.abc import Callable
from pathlib import Path
from typing import Any

from baked_lights import cube_gltf, hall

Scene = dict[str, Any]


def plain_hall(folder: Path) -> Scene:
    """Cheap in every way, so that little of the time is the same at both sizes."""
    (folder / "cube.gltf").write_text(json.dumps(cube_gltf()))
    return {**hall(1), "probes": [{"position": [0, 2, 0]}],
            "bake": {"luxel_size": 0.4, "samples": 16, "volume_spacing": 4}}


def write_dunes(path: Path, side: int) -> None:
    """A rolling sheet of 2 side^2 triangles, 14 m across."""
    steps = [14 * i / side - 7 for i in range(side + 1)]
    positions = array("f", (number for z in steps for x in steps
                            for number in (x, 0.5 + 0.25 * math.sin(2 * x) * math.cos(3 * z), z)))
    normals = array("f")
    for z in steps:
        for x in steps:
            normal = (-0.5 * math.cos(2 * x) * math.cos(3 * z), 1,
                      0.75 * math.sin(2 * x) * math.sin(3 * z))
            normals.extend(number / math.hypot(*normal) for number in normal)
    indices = array("I", (row * (side + 1) + column + corner
                          for row in range(side) for column in range(side)
                          for corner in (0, side + 1, 1, 1, side + 1, side + 2)))
    data = positions.tobytes() + normals.tobytes() + indices.tobytes()
    path.with_suffix(".bin").write_bytes(data)
    count = (side + 1) ** 2
    vectors = {"bufferView": 0, "componentType": 5126, "type": "VEC3", "count": count}
    path.write_text(json.dumps({
        **cube_gltf(),
        "meshes": [{"primitives": [{"attributes": {"POSITION": 0, "NORMAL": 1}, "indices": 2,
                                    "material": 0}]}],
        "buffers": [{"byteLength": len(data), "uri": path.with_suffix(".bin").name}],
        "bufferViews": [{"buffer": 0, "byteLength": len(data)}],
        "accessors": [{**vectors, "min": [-7, 0.25, -7], "max": [7, 0.75, 7]},
                      {**vectors, "byteOffset": 12 * count},
                      {"bufferView": 0, "byteOffset": 24 * count, "componentType": 5125,
                       "type": "SCALAR", "count": len(indices)}]}))


def scattered(count: int) -> list[list[float]]:
    chance = random.Random(1)
    return [[chance.uniform(-7.5, 7.5), chance.uniform(0.2, 3.8), chance.uniform(-7.5, 7.5)]
            for _ in range(count)]


def with_triangles(folder: Path, count: int) -> Scene:
    scene = plain_hall(folder)
    write_dunes(folder / f"dunes{count}.gltf", round(math.sqrt(count / 2)))
    scene["objects"].append({"file": f"dunes{count}.gltf"})
    return scene


def with_objects(folder: Path, count: int) -> Scene:
    """The hall stays as it is, so they get more crowded too."""
    scene = plain_hall(folder)
    scene["objects"] += [{"file": "cube.gltf", "position": at, "scale": 0.1,
                          "rotation": [0, 37 * i % 90, 0]}
                         for i, at in enumerate(scattered(count))]
    return scene


def with_lights(folder: Path, count: int) -> Scene:
    """Each is in range of every luxel."""
    return {**plain_hall(folder),
            "lights": [{"type": "point", "position": at, "lumens": 100, "range": 30,
                        "mode": "baked"} for at in scattered(count)]}


def with_luxels(folder: Path, count: int) -> Scene:
    """About that many."""
    scene = plain_hall(folder)
    scene["bake"]["luxel_size"] = math.sqrt(1950 / count)
    return scene


# What makes the scene, and the smaller of its two amounts.
GROWING: dict[str, tuple[Callable[[Path, int], Scene], int]] = {
    "triangles": (with_triangles, 100_000),
    "objects": (with_objects, 1_000),
    "lights": (with_lights, 100),
    "luxels": (with_luxels, 50_000),
}
