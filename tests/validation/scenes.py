"""The validation scenes, and the meshes that they are made of."""

import base64
import json
import math
import struct
from pathlib import Path

Json = dict[str, object]
Vector = tuple[float, float, float]
Mesh = tuple[list[Vector], list[Vector], list[int]]  # positions, normals, indices

SPHERE_MATERIALS: dict[str, Json] = {
    "clay": {"base_color": [0.7, 0.7, 0.7], "roughness": 1},
    "plastic": {"base_color": [0.6, 0.08, 0.06], "roughness": 0.3},
    "rough_metal": {"base_color": [0.9, 0.9, 0.9], "metallic": 1, "roughness": 0.6},
    "gold": {"base_color": [1, 0.77, 0.34], "metallic": 1, "roughness": 0.25},
}
LAMP: Json = {"position": [-1.5, 3, 2.5], "lumens": 3000}
AIMED: Json = {**LAMP, "target": [0, 0, 0]}
LIGHTS: dict[str, Json] = {
    "sun": {"direction": [1.5, -3, -2.5], "lux": 50},
    "point": {**LAMP, "lumens": 10000},
    "spot": {**AIMED, "inner_angle": 25, "outer_angle": 45},
    "sphere": {**LAMP, "lumens": 10000, "radius": 0.5},
    "disk": {**AIMED, "radius": 0.7},
    "rectangle": {**AIMED, "width": 2, "height": 1},
    "tube": {**LAMP, "lumens": 10000, "direction": [1, 0, 0.3], "length": 2, "radius": 0.08},
    "frustum": {**AIMED, "lumens": 800, "fov_x": 70, "fov_y": 45},
}
CASES = ("room", *LIGHTS, "environment")
# Measured and shown, but known to be over the limit.
KNOWN_MISSES = ("room-default-bake", "automatic-probes", "neighbours", "floor")
# These differ from another case only in their bake.
SAME_REFERENCE = {"room-default-bake": "room", "automatic-probes": "environment"}


def sphere(rings: int = 48) -> Mesh:
    columns = 2 * rings + 1
    angles = [(math.pi * ring / rings, math.pi * column / rings)
              for ring in range(rings + 1) for column in range(columns)]
    points = [(math.sin(a) * math.cos(b), math.cos(a), math.sin(a) * math.sin(b)) for a, b in angles]
    indices: list[int] = []
    for ring in range(rings):
        for at in range(ring * columns, (ring + 1) * columns - 1):
            indices += [at, at + 1, at + columns] if ring > 0 else []
            indices += [at + 1, at + columns + 1, at + columns] if ring < rings - 1 else []
    return points, points, indices


def square() -> Mesh:
    """From -1 to 1 in X and Y, facing +Z."""
    return [(-1, -1, 0), (1, -1, 0), (1, 1, 0), (-1, 1, 0)], [(0, 0, 1)] * 4, [0, 1, 2, 0, 2, 3]


def cube() -> Mesh:
    def turned(v: Vector, axis: int) -> Vector:
        return v[axis], v[(axis + 1) % 3], v[(axis + 2) % 3]

    corners, _, order = square()
    faces = [(axis, side) for axis in range(3) for side in (1, -1)]
    return ([turned((x * side, y, side), axis) for axis, side in faces for x, y, _ in corners],
            [turned((0, 0, side), axis) for axis, side in faces for _ in corners],
            [4 * face + i for face in range(6) for i in order])


def write_model(folder: Path, name: str, mesh: Mesh) -> str:
    """A glTF file whose one material is called `name`, and is mapped along Z."""
    positions, normals, indices = mesh
    uvs = [((x + 1) / 2, (1 - y) / 2) for x, y, _ in positions]
    arrays = [b"".join(struct.pack(f"<{len(row)}f", *row) for row in rows)
              for rows in (positions, normals, uvs)] + [struct.pack(f"<{len(indices)}I", *indices)]
    accessors: list[Json] = [
        {"bufferView": i, "type": kind, "componentType": 5125 if i == 3 else 5126,
         "count": len(indices if i == 3 else positions)}
        for i, kind in enumerate(("VEC3", "VEC3", "VEC2", "SCALAR"))]
    accessors[0] |= {"min": list(map(min, zip(*positions))), "max": list(map(max, zip(*positions)))}
    (folder / f"{name}.gltf").write_text(json.dumps({
        "asset": {"version": "2.0"}, "scenes": [{"nodes": [0]}], "nodes": [{"mesh": 0}],
        "meshes": [{"primitives": [{"attributes": {"POSITION": 0, "NORMAL": 1, "TEXCOORD_0": 2},
                                    "indices": 3, "material": 0}]}],
        "materials": [{"name": name, "pbrMetallicRoughness": {"metallicFactor": 0}}],
        "accessors": accessors,
        "bufferViews": [{"buffer": i, "byteLength": len(data)} for i, data in enumerate(arrays)],
        "buffers": [{"byteLength": len(data), "uri": "data:application/octet-stream;base64," +
                     base64.b64encode(data).decode()} for data in arrays]}))
    return f"{name}.gltf"


def room(folder: Path) -> Json:
    """After the Cornell box: two metres each way, with one baked rectangle under its ceiling."""
    walls = [("white", [0, 0, 0], [-90, 0, 0]), ("white", [0, 2, 0], [90, 0, 0]),
             ("white", [0, 1, -1], [0, 0, 0]), ("red", [-1, 1, 0], [0, 90, 0]),
             ("green", [1, 1, 0], [0, -90, 0])]
    blocks = [([-0.35, 0.6, -0.3], [0.3, 0.6, 0.3], 18), ([0.35, 0.3, 0.35], [0.3, 0.3, 0.3], -17)]
    objects: list[Json] = [{"file": write_model(folder, name, square()), "position": at,
                            "rotation": turn} for name, at, turn in walls]
    objects += [{"file": write_model(folder, "block", cube()), "position": at, "scale": half,
                 "rotation": [0, turn, 0]} for at, half, turn in blocks]
    return {"objects": objects,
            "materials": {"*": {"base_color": 0.73, "roughness": 0.8},
                          "red": {"base_color": [0.63, 0.06, 0.05]},
                          "green": {"base_color": [0.14, 0.45, 0.09]}},
            "lights": [{"type": "rectangle", "position": [0, 1.99, 0], "width": 0.5, "height": 0.5,
                        "lumens": 150, "mode": "baked"}],
            "camera": {"position": [0, 1, 3.7], "target": [0, 1, 0], "fov_y": 40}}


def spheres(folder: Path, light: str, floor: bool = False, probes: bool = True) -> Json:
    """Four spheres under one mixed light or the sky."""
    objects: list[Json] = [{"file": write_model(folder, name, sphere()), "scale": 0.5,
                            "position": [1.2 * i - 1.8, 0.5, 0]}
                           for i, name in enumerate(SPHERE_MATERIALS)]
    places = [{"position": each["position"]} for each in objects] if probes else []
    if floor:
        objects.append({"file": write_model(folder, "floor", square()), "rotation": [-90, 0, 0],
                        "scale": [3.5, 2.5, 1]})
    source: Json = ({"lights": [{"type": light, **LIGHTS[light]}]} if light in LIGHTS else
                    {"environment": {"sky": True, "scale": 12, "sun_direction": [1.5, -3, -2.5]}})
    return {"objects": objects, "probes": places, **source,
            "materials": {"*": {"base_color": 0.4, "roughness": 0.8}, **SPHERE_MATERIALS},
            "camera": {"position": [0, 3, 6], "target": [0, 0.5, 0], "fov_y": 14}}


def lone_spheres(folder: Path, light: str) -> list[Json]:
    """Each sphere in a scene of its own, where light has nothing to bounce off."""
    scene = spheres(folder, light, probes=False)
    objects = scene["objects"]
    assert isinstance(objects, list)
    return [{**scene, "objects": [each], "materials": {name: SPHERE_MATERIALS[name]},
             "camera": {"position": [0, 3, 6], "target": each["position"], "fov_y": 12}}
            for each, name in zip(objects, SPHERE_MATERIALS, strict=True)]


def describe(folder: Path, name: str) -> list[Json]:
    match name:
        case "room" | "room-default-bake":
            return [room(folder)]
        case "environment" | "automatic-probes":
            return [spheres(folder, "environment", probes=name == "environment")]
        case "neighbours":
            return [spheres(folder, "spot")]
        case "floor":
            return [spheres(folder, "rectangle", floor=True)]
    return lone_spheres(folder, name)


def write_case(folder: Path, name: str, luxel_size: float) -> list[Path]:
    """The scenes whose pictures stand side by side."""
    bake = {"luxel_size": luxel_size,
            "albedo": "base_color" if name == "room-default-bake" else "standard"}
    paths: list[Path] = []
    for i, scene in enumerate(describe(folder, name)):
        paths.append(folder / f"{name}-{i}.json")
        paths[-1].write_text(json.dumps({"lightwarp": 1, "shading": "frostbite", "bake": bake,
                                         "exposure": {"ev100": 3}, **scene}, indent=1))
    return paths
