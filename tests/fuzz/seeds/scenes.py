"""Scene files, a few subjects in each so that they load quickly."""
import json
from typing import Any

from models import IDENTITY

TEXTURE = {"file": "map.png", "uv_set": 1, "wrap_u": "clamp", "nearest": True, "mipmaps": False,
           "invert_green": True, "transform": [1, 0, 0, 0, 1, 0]}
GRADE = {"size": 2, "operators": [
    {"type": "curves", "rgb": [[0, 0], [0.25, 0.2], [1, 1]], "opacity": 0.5},
    {"type": "levels", "input_black": 0.1, "gamma": [1, 2, 1]},
    {"type": "color_balance", "shadows": [0, 0, 0.1], "preserve_luminance": False},
    {"type": "saturation", "saturation": 0.5}, {"type": "gain", "gain": 2}, {"type": "tint"},
    {"type": "table", "table": "film.cube"}]}

SCENES: dict[str, dict[str, Any]] = {
    "objects": {
        "objects": [
            {"file": "figure.gltf", "name": "Hero", "scale": [1, 2, -1], "rotation": [0, 30, 0],
             "position": [1, 0, 0], "shading": "tf2", "shadows": False,
             "animation": {"name": "Wave", "speed": 2, "loop": False, "start": 0.5}},
            {"file": "staged.gltf", "matrix": IDENTITY, "static": True, "luxel_size": 0.5,
             "light_mode": "baked", "lights": {"Lamp": {"candela": 5, "order": 0}}, "probe": "hall"}],
        "probes": [{"name": "hall", "position": [0, 1, 0], "box": [2, 2, 2], "fade": 0.1},
                   {"position": [2, 1, 0], "radius": 1, "offset": [0, 1, 0]}]},
    "materials": {
        "objects": [{"file": "textured.gltf"}], "shading": "source",
        "materials": {"*": {"tf2": {"rim_mask": "map.png", "variant": "game", "rim_boost": None}},
                      "Paint": {"base_color": [1, 0, 0, 0.5], "metallic": 1, "emissive_ev": 3,
                                "alpha_mode": "blend", "normal_texture": TEXTURE},
                      "Paint#1": {"vmt": "base.vmt", "base_color_texture": None}},
        "decals": [{"material": {"name": "Hole", "roughness": 0.2}, "size": [1, 1, 0.1]},
                   {"material": "Hole", "direction": [0, 0, -1], "fade_start": 10, "order": 2}]},
    "lights": {
        "lights": [
            {"type": "sun", "direction": [-1, -2, -1], "lux": 8, "kelvin": 5500, "name": "Sun"},
            {"type": "point", "profile": "lamp.ies", "profile_scale": 2, "target": [1, 0, 0]},
            {"type": "spot", "candela": 9, "outer_angle": 30, "range": 4, "window": "gltf"},
            {"type": "frustum", "fov_x": 60, "up": [1, 0, 0], "color": 0.5, "mode": "dynamic"},
            {"type": "rectangle", "luminance": 3, "width": 2, "visible": True},
            {"type": "tube", "lumens": 40, "length": 2, "radius": 0.1, "position": [0, 2, 0]}],
        "environment": {"ambient_cube": [1, 2, 3, 4, 5, [1, 2, 3]]},
        "exposure": {"aperture": 16, "shutter": 0.01, "iso": 200}},
    "settings": {
        "camera": {"position": [0, 1, 5], "target": [0, 1, 0], "fov_y": 40, "near": 0.1, "far": 90},
        "environment": {"image": "sky.pfm", "scale": 50, "rotation": 90},
        "exposure": {"auto": True, "min_ev100": 2, "low_percentile": 30, "compensation": 1},
        "bake": {"luxel_size": 0.2, "samples": 16, "uv": "file", "volume_spacing": [1, 2, 1]},
        "reflections": {"screen_space": True, "thickness": 0.5},
        "fog": {"start": 2, "end": 40, "luminance": [1, 2, 3]},
        "skybox": {"scale": 16, "origin": [0, 1, 0], "objects": [{"file": "square.gltf"}]}},
    "looks": {
        "tone_map": {"id": "neutral"}, "environment": {"luminance": 1}, "exposure": {"ev100": 3},
        "post": ["fxaa", {"effect": "color_correction", "lut": GRADE, "weight": 0.5}],
        "params": {"source": {"light_count": 3}},
        "volumes": [{"shape": "box", "name": "Cave", "size": [1, 2, 3], "rotation": [0, 45, 0],
                     "exposure": {"max_ev100": 4}, "params": {"color_correction": {"weight": 1}}},
                    {"shape": "point", "radius": 2, "fade_distance": 3, "priority": -1}]},
    "sky": {"environment": {"sky": True, "scale": 80, "sun_direction": [0, -1, 1]}},
}
RELAXED = '// a yard\r\n{"lightwarp": 1, /* é */ "lights": [{"type": "disk", "name": "\\u00e9\\n"},],}'

# What the seeds of bake files and checkpoints are bakes of.
BAKED = {"lightwarp": 1, "objects": [{"file": "square.gltf"}], "environment": {"luminance": 1},
         "lights": [{"type": "sun", "lux": 3}, {"type": "point", "position": [0, 1, 0]}],
         "bake": {"luxel_size": 0.25, "samples": 16, "bounces": 2}}


def scene_seeds() -> dict[str, bytes]:
    seeds = {name: json.dumps({"lightwarp": 1} | keys).encode() for name, keys in SCENES.items()}
    return seeds | {"relaxed": RELAXED.encode(), "utf16": RELAXED.encode("utf-16")}
