"""Runs the lightwarp program in a scratch folder that holds a small scene."""

import json
import math
import os
import struct
import subprocess
import tempfile
import unittest
from pathlib import Path
from typing import Any

from pictures import Picture, read_png

BUILD = Path(os.environ["LW_TEST_BUILD_DIR"])
BROKEN_PLUGINS = BUILD / "tests/hosts"
PATIENCE_SECONDS = 120
SKY_LUMINANCE = [300.0, 400.0, 600.0]
QUICK_BAKE = {"luxel_size": 0.4, "samples": 8, "bounces": 1}
ENDLESS_BAKE = {"luxel_size": 0.02, "samples": 65536}

Finished = subprocess.CompletedProcess[str]


def ball_glb(animated: bool = False) -> bytes:
    """A unit sphere with one glossy red material, Paint.

    Its animations last two seconds: Slide goes 2 m along X, and Rise 4 m along Y.
    """
    rings, sides = 12, 24
    points = [(math.sin(math.pi * r / rings) * math.sin(math.tau * s / sides),
               math.cos(math.pi * r / rings),
               math.sin(math.pi * r / rings) * math.cos(math.tau * s / sides))
              for r in range(rings + 1) for s in range(sides + 1)]
    indices = [r * (sides + 1) + s + corner for r in range(rings) for s in range(sides)
               for corner in (0, sides + 1, 1, 1, sides + 1, sides + 2)]
    vertex_bytes = b"".join(struct.pack("<3f", *point) for point in points)
    data = vertex_bytes + struct.pack(f"<{len(indices)}I", *indices)
    keys_at = len(data)
    data += struct.pack("<14f", 0, 2, 0, 0, 0, 2, 0, 0, 0, 0, 0, 0, 4, 0)
    keys = [{"bufferView": 0, "byteOffset": keys_at + offset, "componentType": 5126, "type": kind,
             "count": 2} for offset, kind in ((0, "SCALAR"), (8, "VEC3"), (32, "VEC3"))]
    clips = [{"name": name, "samplers": [{"input": 2, "output": output}],
              "channels": [{"sampler": 0, "target": {"node": 0, "path": "translation"}}]}
             for name, output in (("Slide", 3), ("Rise", 4))]
    text = json.dumps({
        "asset": {"version": "2.0"}, "scene": 0, "scenes": [{"nodes": [0]}], "nodes": [{"mesh": 0}],
        "meshes": [{"primitives": [
            {"attributes": {"POSITION": 0, "NORMAL": 0}, "indices": 1, "material": 0}]}],
        "materials": [{"name": "Paint", "pbrMetallicRoughness": {
            "baseColorFactor": [0.6, 0.2, 0.1, 1], "metallicFactor": 0, "roughnessFactor": 0.4}}],
        "buffers": [{"byteLength": len(data)}],
        "bufferViews": [{"buffer": 0, "byteLength": len(data)}],
        "accessors": [{"bufferView": 0, "componentType": 5126, "type": "VEC3", "count": len(points),
                       "min": [-1, -1, -1], "max": [1, 1, 1]},
                      {"bufferView": 0, "byteOffset": len(vertex_bytes), "componentType": 5125,
                       "type": "SCALAR", "count": len(indices)}, *keys],
        **({"animations": clips} if animated else {}),
    }).encode()
    text += b" " * (-len(text) % 4)
    chunks = struct.pack("<I4s", len(text), b"JSON") + text
    chunks += struct.pack("<I4s", len(data), b"BIN\0") + data
    return struct.pack("<4sII", b"glTF", 2, 12 + len(chunks)) + chunks


class HostTest(unittest.TestCase):
    def setUp(self) -> None:
        scratch = tempfile.TemporaryDirectory(prefix="lightwarp-test-")
        self.addCleanup(scratch.cleanup)
        self.folder = Path(scratch.name).resolve()
        self.program = BUILD / "bin/lightwarp"
        self.environment = {name: value for name, value in os.environ.items()
                            if name not in ("DISPLAY", "WAYLAND_DISPLAY")}
        (self.folder / "ball.glb").write_bytes(ball_glb())
        self.write_scene("scene.json")

    def save(self, name: str, text: str) -> None:
        """In one step, so that a viewer never finds the file half written."""
        (self.folder / "draft").write_text(text)
        (self.folder / "draft").replace(self.folder / name)

    def write_scene(self, name: str, **changes: Any) -> None:
        self.save(name, json.dumps({
            "lightwarp": 1,
            "camera": {"position": [0, 0.5, 3.5], "target": [0, 0, 0]},
            "exposure": {"ev100": 11},
            "environment": {"luminance": SKY_LUMINANCE},
            "objects": [{"file": "ball.glb"}],
            "lights": [{"type": "sun", "direction": [-1, -1, -0.6], "lux": 8000, "shadows": False}],
            **changes}))

    def preload(self, name: str) -> None:
        others = os.environ.get("LD_PRELOAD", "")
        self.environment["LD_PRELOAD"] = f"{BUILD}/tests/hosts/preload/{name}.so {others}"

    def execute(self, *command: str | Path, status: int = 0) -> Finished:
        done = subprocess.run(command, cwd=self.folder, env=self.environment, capture_output=True,
                              text=True, timeout=PATIENCE_SECONDS, check=False)
        self.assertEqual(done.returncode, status, f"{command}\n{done.stdout}{done.stderr}")
        # A sanitizer also exits with 1.
        self.assertNotRegex(done.stderr, "Sanitizer|runtime error")
        return done

    def lightwarp(self, *arguments: str | Path, status: int = 0) -> Finished:
        return self.execute(self.program, *arguments, status=status)

    def render(self, *arguments: str | Path, scene: str = "scene.json") -> Picture:
        self.lightwarp("render", scene, "-o", "out.png", "--size", "64x48", *arguments)
        return read_png(self.folder / "out.png")

    def looks(self, *arguments: str | Path) -> list[dict[str, Any]]:
        return list(json.loads(self.lightwarp("plugins", "--json", *arguments).stdout)["looks"])

    def models(self, *arguments: str | Path) -> list[str]:
        return [look["id"] for look in self.looks(*arguments) if look["kind"] == "shading"]

    def files(self) -> dict[str, bytes]:
        return {path.name: path.read_bytes() for path in self.folder.iterdir() if path.is_file()}
