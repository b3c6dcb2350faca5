"""glTF models. Most keep their numbers in a companion, so that mutations go to the JSON."""
import base64
import json
import struct
from typing import Any

import images

Json = dict[str, Any]
COMPONENT_TYPES = {"b": 5120, "B": 5121, "h": 5122, "H": 5123, "I": 5125, "f": 5126}
IDENTITY = [1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1]
# name: (type, struct's code, numbers)
ARRAYS = {
    "position": ("VEC3", "f", [0, 0, 0, 0, 0, 1, 1, 0, 0, 1, 0, 1]),
    "index": ("SCALAR", "H", [0, 1, 2, 2, 1, 3]),
    "normal": ("VEC3", "f", 4 * [0, 1, 0]),
    "tangent": ("VEC4", "b", 4 * [127, 0, 0, 127]),
    "uv": ("VEC2", "f", [0, 0, 0, 1, 1, 0, 1, 1]),
    "joint": ("VEC4", "B", 4 * [0, 1, 0, 0]),
    "weight": ("VEC4", "f", 4 * [0.75, 0.25, 0, 0]),
    "bind": ("MAT4", "f", 2 * IDENTITY),
    "time": ("SCALAR", "f", [0, 0.5, 1, 2]),
    "spline": ("VEC4", "f", [0.1 * (i % 7) for i in range(48)]),
    "extreme": ("VEC3", "f", 2 * [3e38, -3e38, 1e-40, 1e19, 0, -1e-19]),
}
WIDTHS = {"SCALAR": 1, "VEC2": 2, "VEC3": 3, "VEC4": 4, "MAT4": 16}
# Two triangles as EXT_meshopt_compression's index sequence: a header, a code each, and a tail.
PACKED_INDICES = bytes([0xD1, 0, 4, 4, 0, 2, 8, 0, 0, 0, 0])


def packed(name: str) -> bytes:
    _, code, numbers = ARRAYS[name]
    return struct.pack(f"<{len(numbers)}{code}", *numbers)


def buffer() -> bytes:
    return b"".join(map(packed, ARRAYS)) + PACKED_INDICES


def model(arrays: list[str], primitive: Json, **more: Any) -> Json:
    """One mesh, whose accessors are these arrays, in this order."""
    accessors = []
    for name in arrays:
        kind, code, numbers = ARRAYS[name]
        accessors.append({"bufferView": 0, "byteOffset": buffer().index(packed(name)), "type": kind,
                          "componentType": COMPONENT_TYPES[code],
                          "count": len(numbers) // WIDTHS[kind]})
        if code == "b":
            accessors[-1]["normalized"] = True
    return {"asset": {"version": "2.0"}, "accessors": accessors,
            "buffers": [{"uri": "data.bin", "byteLength": len(buffer())}],
            "bufferViews": [{"buffer": 0, "byteLength": len(buffer())}],
            "meshes": [{"primitives": [primitive]}], "nodes": [{"mesh": 0}]} | more


def square() -> Json:
    return model(["position", "index"], {"attributes": {"POSITION": 0}, "indices": 1})


def textured() -> Json:
    moved = {"KHR_texture_transform": {"offset": [0, 1], "scale": [2, 2], "rotation": 1}}
    material = {"name": "Paint", "alphaMode": "MASK", "alphaCutoff": 0.4, "doubleSided": True,
                "pbrMetallicRoughness": {"baseColorFactor": [1, 1, 0, 1], "metallicFactor": 0.5,
                                         "baseColorTexture": {"index": 0, "extensions": moved}},
                "normalTexture": {"index": 1, "scale": 2, "texCoord": 1}, "emissiveFactor": [1, 0, 0],
                "extensions": {"KHR_materials_emissive_strength": {"emissiveStrength": 5}}}
    return model(["position", "normal", "tangent", "uv"],
                 {"attributes": {"POSITION": 0, "NORMAL": 1, "TANGENT": 2, "TEXCOORD_0": 3,
                                 "TEXCOORD_1": 3, "COLOR_0": 1}, "mode": 5, "material": 0},
                 materials=[material], textures=[{"source": 0, "sampler": 0}, {"source": 1}],
                 samplers=[{"magFilter": 9728, "minFilter": 9729, "wrapS": 33071}],
                 images=[{"uri": "my%20maps/map.png"}, {"uri": "skin.vtf"}])


def figure() -> Json:
    paths = ["translation", "rotation", "weights"]
    wave = {"name": "Wave",
            "channels": [{"sampler": i, "target": {"node": 2 if i < 2 else 0, "path": path}}
                         for i, path in enumerate(paths)],
            "samplers": [{"input": 4, "output": 0, "interpolation": "STEP"},
                         {"input": 4, "output": 5, "interpolation": "CUBICSPLINE"},
                         {"input": 4, "output": 4}]}
    grow = {"channels": [{"sampler": 0, "target": {"node": 1, "path": "scale"}}],
            "samplers": [{"input": 4, "output": 0}]}
    return model(["position", "joint", "weight", "bind", "time", "spline", "normal", "extreme"],
                 {"attributes": {"POSITION": 0, "NORMAL": 6, "JOINTS_0": 1, "WEIGHTS_0": 2},
                  "mode": 6, "targets": [{"POSITION": 6, "NORMAL": 0}]},
                 nodes=[{"mesh": 0, "skin": 0, "weights": [0.5]}, {"children": [2]},
                        {"translation": [0, 1, 0]}],
                 skins=[{"joints": [1, 2], "inverseBindMatrices": 3}], animations=[wave, grow])


def staged() -> Json:
    lights = [{"type": "spot", "name": "Lamp", "color": [1, 1, 0], "intensity": 9, "range": 5,
               "spot": {"innerConeAngle": 0.2, "outerConeAngle": 0.6}}, {"type": "directional"}]
    lit = [{"extensions": {"KHR_lights_punctual": {"light": i}}} for i in range(2)]
    return square() | {
        "meshes": [{"primitives": 2 * square()["meshes"][0]["primitives"]}],
        "extensionsUsed": ["KHR_lights_punctual"], "scene": 0, "scenes": [{"nodes": [0]}],
        "extensions": {"KHR_lights_punctual": {"lights": lights}},
        "cameras": [{"type": "perspective", "perspective": {"yfov": 1, "znear": 0.1, "zfar": 50}},
                    {"type": "orthographic", "orthographic": {"ymag": 2, "znear": 0}}],
        "nodes": [{"mesh": 0, "children": [1, 2], "scale": [-1, 2, 1], "rotation": [0, 1, 0, 0]},
                  {"camera": 0, "matrix": IDENTITY} | lit[0], {"camera": 1, "mesh": 0} | lit[1]]}


def compact() -> Json:
    """Sparse positions and compressed indices, in a data: URI."""
    document = square()
    positions, indices = document["accessors"]
    positions["sparse"] = {"count": 3, "values": {"bufferView": 0, "byteOffset": 4},
                           "indices": {"bufferView": 0, "byteOffset": 48, "componentType": 5123}}
    indices |= {"bufferView": 1, "byteOffset": 0}
    data = buffer()[:60] + PACKED_INDICES
    packing = {"buffer": 0, "byteOffset": 60, "byteLength": len(PACKED_INDICES), "byteStride": 2,
               "count": 6, "mode": "INDICES"}
    return document | {
        "buffers": [{"uri": "data:;base64," + base64.b64encode(data).decode(), "byteLength": len(data)}],
        "bufferViews": [{"buffer": 0, "byteLength": 60, "byteStride": 12},
                        {"extensions": {"EXT_meshopt_compression": packing}}]}


def text(document: Json) -> bytes:
    return json.dumps(document, separators=(",", ":")).encode()


def glb(document: Json) -> bytes:
    picture = images.png()
    data = buffer() + picture
    source = text(document | {
        "buffers": [{"byteLength": len(data)}], "images": [{"bufferView": 1}, {"bufferView": 1}],
        "bufferViews": [*document["bufferViews"],
                        {"buffer": 0, "byteOffset": len(buffer()), "byteLength": len(picture)}]})
    chunks = (struct.pack("<I4s", len(source), b"JSON") + source
              + struct.pack("<I4s", len(data), b"BIN") + data)
    return struct.pack("<4s2I", b"glTF", 2, 12 + len(chunks)) + chunks


def gltf_seeds() -> dict[str, bytes]:
    seeds = {make.__name__: text(make()) for make in (square, textured, figure, staged, compact)}
    return seeds | {"textured_glb": glb(textured()), "figure_glb": glb(figure())}
