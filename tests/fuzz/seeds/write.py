"""Usage: write.py FOLDER. Writes each parser's seeds and dictionary, and the files that they name."""
import json
import re
import shutil
import sys
from pathlib import Path

import bakes
import images
import materials
import models
import photometry
import scenes
import tables

ROOT = Path(__file__).resolve().parents[3]

# A parser's seeds, and the sources whose words make its dictionary.
PARSERS = {
    "gltf": (models.gltf_seeds, ["core/formats/gltf/*.c"]),
    "scene": (scenes.scene_seeds, ["core/formats/scene/read/*.c", "core/formats/lut/grade.c"]),
    "ies": (photometry.ies_seeds, ["core/formats/photometry/ies.c"]),
    "eulumdat": (photometry.eulumdat_seeds, []),
    "cube": (tables.cube_seeds, ["core/formats/lut/cube.c"]),
    "vmt": (materials.vmt_seeds, ["plugins/valve/*.c"]),
    "vtf": (images.vtf_seeds, []),
    "bake": (bakes.bake_seeds, ["core/formats/bake/file.c"]),
    "checkpoint": (bakes.checkpoint_seeds, []),
    "manifest": (materials.manifest_seeds, ["plugins/manifest/*.c"]),
}


def companions() -> dict[str, bytes]:
    return {f"{name}.gltf": content for name, content in models.gltf_seeds().items()} | {
        "data.bin": models.buffer(), "map.png": images.png(), "sky.pfm": images.pfm(),
        "skin.vtf": images.vtf(2, 13), "base.vmt": materials.MODEL.encode(),
        "lamp.ies": photometry.ies_seeds()["quadrant"], "lamp.tlt": photometry.TILT.encode(),
        "film.cube": tables.cube_seeds()["both"], "baked.json": json.dumps(scenes.BAKED).encode()}


def dictionary(patterns: list[str]) -> str:
    words = {"-1", "0.5"}
    for source in (path for pattern in patterns for path in ROOT.glob(pattern)):
        words.update(re.findall(r'"([\w$#*:-]{2,40})"', source.read_text("utf-8"), re.ASCII))
    return "".join(f'"{word}"\n' for word in sorted(words))


def write_files(folder: Path, files: dict[str, bytes]) -> None:
    shutil.rmtree(folder, ignore_errors=True)
    folder.mkdir(parents=True)
    for name, content in files.items():
        (folder / name).write_bytes(content)


def main(folder: Path) -> None:
    write_files(folder / "companions", companions())
    for name, (seeds, sources) in PARSERS.items():
        write_files(folder / name, seeds())
        (folder / f"{name}.dict").write_text(dictionary(sources))
    (folder / "stamp").touch()


if __name__ == "__main__":
    main(Path(sys.argv[1]))
