"""Renders exported scenes with Mitsuba 3, and holds them against Lightwarp's own pictures."""

import base64
import json
import os
import struct
import subprocess
import sys
import unittest
from pathlib import Path
from typing import Any

from harness import HostTest

PYTHON = os.environ.get("LW_TEST_MITSUBA_PYTHON") or sys.executable
WIDTH, HEIGHT, REGION = 48, 32, 8
SIZE = f"{WIDTH}x{HEIGHT}"
SKIPPED = 77
CAMERA = {"position": [0.4, 1.2, 5], "target": [0, 0, 0], "fov_y": 30}
FROM_ABOVE = {"position": [0, 1, 0], "target": [0, 0, 0], "fov_y": 120}
MATTE = {"base_color": [0.7, 0.6, 0.5], "reflectance": 0, "roughness": 1, "metallic": 0}


def sheet_gltf() -> str:
    """A square from -1 to 1 in X and Z that faces up, with the material Sheet."""
    corners = struct.pack("<18f", -1, 0, -1, -1, 0, 1, 1, 0, 1, -1, 0, -1, 1, 0, 1, 1, 0, -1)
    return json.dumps({
        "asset": {"version": "2.0"}, "scenes": [{"nodes": [0]}], "nodes": [{"mesh": 0}],
        "meshes": [{"primitives": [{"attributes": {"POSITION": 0}, "material": 0}]}],
        "materials": [{"name": "Sheet"}],
        "buffers": [{"byteLength": 72, "uri": "data:application/octet-stream;base64,"
                     + base64.b64encode(corners).decode()}],
        "bufferViews": [{"buffer": 0, "byteLength": 72}],
        "accessors": [{"bufferView": 0, "componentType": 5126, "type": "VEC3", "count": 6,
                       "min": [-1, 0, -1], "max": [1, 0, 1]}]})


def lopsided_sky() -> bytes:
    """A PFM panorama that no mirror or turn leaves the same."""
    texels = [(20 + 30 * x + 10 * y, 400 if (x, y) == (3, 5) else 30 + 12 * x + 20 * y, 50)
              for y in range(8) for x in range(16)]
    return b"PF\n16 8\n-1\n" + b"".join(struct.pack("<3f", *texel) for texel in texels)


def region_luminances(path: Path) -> list[float]:
    _, _, scale, data = path.read_bytes().split(b"\n", 3)
    means = [0.0] * (WIDTH * HEIGHT // REGION**2)
    for at, (r, g, b) in enumerate(struct.iter_unpack("<3f" if float(scale) < 0 else ">3f", data)):
        region = at // WIDTH // REGION * (WIDTH // REGION) + at % WIDTH // REGION
        means[region] += (0.2126 * r + 0.7152 * g + 0.0722 * b) / REGION**2
    return means


class Mitsuba(HostTest):
    def setUp(self) -> None:
        super().setUp()
        (self.folder / "sheet.gltf").write_text(sheet_gltf())
        (self.folder / "sky.pfm").write_bytes(lopsided_sky())

    def compare(self, name: str, *options: str, **scene: Any) -> None:
        self.write_scene("scene.json", **{"environment": {"luminance": 0}, "lights": [],
                                          "camera": CAMERA, **scene})
        shared = ("scene.json", "--size", SIZE, "--samples", "128")
        self.lightwarp("export-mitsuba", *shared, "-o", "out")
        self.execute(PYTHON, Path(__file__).with_name("mitsuba_render.py"), "out/scene.xml",
                     "theirs.pfm")
        self.lightwarp("reference", *shared, *options, "-o", "ours.pfm")
        ours = region_luminances(self.folder / "ours.pfm")
        theirs = region_luminances(self.folder / "theirs.pfm")
        mean = sum(ours) / len(ours)
        error = sum(theirs) / sum(ours) - 1
        worst = max(abs(a - b) / max(a, mean) for a, b in zip(ours, theirs, strict=True))
        print(f"{name}: {mean:.2f} cd/m^2, Mitsuba {error:+.2%}, worst region {worst:.1%}")
        with self.subTest(name):
            self.assertLess(abs(error), 0.02)
            self.assertLess(worst, 0.05)

    def compare_balls(self, name: str, paint: dict[str, Any], **scene: Any) -> None:
        """They fill most of the picture, and one is mirrored."""
        balls = [{"file": "ball.glb", "name": "<b> & \"c\" $d.e \u00e9", "position": [-0.9, 0.2, 0]},
                 {"file": "ball.glb", "position": [1.1, -0.2, 0], "scale": [-1, 1.2, 1]}]
        self.compare(name, objects=balls, materials={"Paint": paint}, **scene)

    def test_metal_spheres(self) -> None:
        sky = {"image": "sky.pfm", "rotation": 70, "scale": 2}
        for roughness in (0.1, 0.3, 0.5):
            gold = {"base_color": [1, 0.77, 0.34], "metallic": 1, "roughness": roughness}
            self.compare_balls(f"gold {roughness}, panorama", gold, environment=sky)
        iron = {"base_color": 0.55, "metallic": 1, "roughness": 0.5}
        self.compare_balls("iron 0.5, sun", iron, camera={**CAMERA, "ortho_height": 2.8},
                           lights=[{"type": "sun", "direction": [-1, -1, -1], "lux": 1000}])

    def test_diffuse_room(self) -> None:
        walls = [([0, -2, 0], [0, 0, 0]), ([0, 2, 0], [180, 0, 0]), ([0, 0, -2], [90, 0, 0]),
                 ([0, 0, 2], [-90, 0, 0]), ([2, 0, 0], [0, 0, 90]), ([-2, 0, 0], [0, 0, -90])]
        objects: list[dict[str, Any]] = [
            {"file": "sheet.gltf", "position": position, "rotation": rotation, "scale": 2}
            for position, rotation in walls]
        objects.append({"file": "ball.glb", "position": [0.8, -1.4, -0.8], "scale": 0.6})
        self.compare("diffuse room", "--diffuse", "lambert", objects=objects,
                     materials={"*": MATTE, "Paint": {"base_color": [0.1, 0.2, 0.6]}},
                     camera={"position": [0.2, 0, 1.9], "target": [0, -0.3, 0], "fov_y": 80},
                     lights=[{"type": "point", "position": [-1, 1, -0.5], "candela": 100}])

    def test_each_light_on_a_floor(self) -> None:
        aimed = {"position": [0.5, 1.6, -0.3], "direction": [-0.4, -1, 0.3], "up": [1, 0, 0.4]}
        sized = {"position": aimed["position"], "direction": [-1, -0.3, 0.3], "radius": 0.15}
        lights: list[dict[str, Any]] = [
            {"type": "spot", "inner_angle": 15, "outer_angle": 50, **aimed},
            {"type": "frustum", "fov_x": 70, "fov_y": 25, **aimed},
            {"type": "rectangle", "width": 1.5, "height": 0.3, **aimed},
            {"type": "tube", "length": 1.5, **sized},
            {"type": "disk", **sized}, {"type": "sphere", **sized}]
        for light in lights:
            self.compare(light["type"], "--diffuse", "lambert", lights=[light], camera=FROM_ABOVE,
                         objects=[{"file": "sheet.gltf", "scale": 4}], materials={"*": MATTE})


if __name__ == "__main__":
    if subprocess.run([PYTHON, "-c", "import mitsuba"], capture_output=True, check=False).returncode:
        print(f"skipped: {PYTHON} cannot import mitsuba; see LIGHTWARP_MITSUBA_PYTHON")
        sys.exit(SKIPPED)
    unittest.main()
