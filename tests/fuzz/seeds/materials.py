"""VMT files, and plugin manifests."""
import json

MODEL = """"VertexLitGeneric" // a comment
{
	"$basetexture" "models\\\\skin"
	$bumpmap skin.vtf
	$lightwarptexture skin
	$phongexponenttexture skin
	$phong 1
	$phongboost .5f
	$phongfresnelranges "[0.2 1 4e0]"
	$phongalbedotint 1
	$rimlight 1 [$WIN32 && !$X360 || $OSX]
	$rimmask 1
	$blendtintbybasealpha 1
	$color2 "{255 128 0}"
	"GPU>=2?$envmap" env_cubemap
	">=DX90" { $phongexponent 20 }
	VertexLitGeneric_DX8 { $phong 0 }
	Proxies { Sine { resultVar $alpha } }
}
"""
WORLD = """LightmappedGeneric { $basetexture skin $envmap env_cubemap $envmapmask skin
$envmaptint "[1 1 .5]" $envmapcontrast 1 $alphatest 1 $alphatestreference 0.3 $nocull 1 }"""
UNLIT = 'UnlitGeneric\r\n{\r\n$translucent 1\r\n$alpha 0.5\r\n$color "[1 0 0]"\r\n}\r\n'
PATCH = "patch { include materials/base.vmt insert { $halflambert 1 } replace { $phongboost 9 } }"


def vmt_seeds() -> dict[str, bytes]:
    return {"model": MODEL.encode(), "world": WORLD.encode(), "unlit": UNLIT.encode("utf-16"),
            "patch": PATCH.encode()}


def manifest_seeds() -> dict[str, bytes]:
    switch = {"name": "on", "type": "bool", "default": True}
    params = [
        switch,
        {"name": "gain", "default": 0.5, "min": 0, "max": 2, "unit": "m", "help": "Brightens."},
        {"name": "bands", "type": "int", "default": 3, "min": 1},
        {"name": "style", "type": "enum", "choices": ["soft", "hard"], "default": "hard"},
        {"name": "shift", "type": "vec2", "default": [1, 2], "derived": True},
        {"name": "ink", "type": "color", "default_from": "base_color"},
        {"name": "ramp", "type": "texture", "srgb": True, "lookup": True},
    ]
    manifests = {
        "shading": {"title": "Ink", "help": "Draws.", "rank": -2, "params": params, "terms": ["rim"],
                    "vertex": "look.glsl", "hull": "look.glsl", "hull_param": "on"},
        "post": {"kind": "post", "place": "display", "hdr_when": "on", "reads": ["neighbors", "depth"],
                 "params": [switch],
                 "passes": [{"function": "shrink", "scale": 0.5, "when": "on"},
                            {"function": "blur", "scale": 0.5},
                            {"function": "mix_in", "second": 1}]},
        "tone_map": {"kind": "tone_map", "params": [{"name": "grade", "type": "table"}]},
    }
    return {name: json.dumps({"id": "ink", "glsl": "look.glsl"} | keys).encode()
            for name, keys in manifests.items()}
