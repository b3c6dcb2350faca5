#!/usr/bin/env python3
"""Turns the schemas into Markdown tables.

    build/bin/lightwarp plugins --json | scripts/parameter_tables.py > docs/parameters.md
"""

import json
import sys
from typing import Any

Schema = dict[str, Any]

INTRODUCTION = """\
# Parameters

Set one with `--set ID.NAME=VALUE`, in the [scene file](scene-file.md), in the viewer's panel or with
`lw_param_set`. Colours are linear. A *derived* value follows the neutral material until it is stated.

This page is made from the plugins' schemas, by
`build/bin/lightwarp plugins --json | scripts/parameter_tables.py > docs/parameters.md`."""
HEADINGS = {"shading": "Shading models", "tone_map": "Tone maps", "post": "Post effects"}


def values(param: Schema) -> str:
    if "choices" in param:
        return ", ".join(f"`{choice}`" for choice in param["choices"])
    words = [param["type"]]
    if param.get("color_space") == "srgb":
        words.append("sRGB")
    if "min" in param:
        words.append(f"{param['min']:g} to {param['max']:g}")
    if "unit" in param:
        words.append(param["unit"])
    return ", ".join(words)


def default(param: Schema) -> str:
    value = param.get("default")
    if "default_from" in param:
        return f"the material's `{param['default_from']}`"
    if param.get("derived"):
        return "derived"
    if param["type"] in ("texture", "table"):
        return "built in" if value else "none"
    return f"`{value if isinstance(value, str) else json.dumps(value)}`"


def row(*cells: str) -> str:
    return "| " + " | ".join(cell.replace("|", r"\|") for cell in cells) + " |"


def section(look: Schema) -> list[str]:
    paragraphs = [f"### {look['id']}", look["help"]]
    if look["terms"]:
        paragraphs.append("Terms: " + ", ".join(f"`{term}`" for term in look["terms"]) + ".")
    if look["params"]:
        rows = [row(f"`{param['name']}`", values(param), default(param), param["help"])
                for param in look["params"]]
        paragraphs.append("\n".join([row("parameter", "values", "default", "meaning"),
                                     "|---|---|---|---|", *rows]))
    return paragraphs


def main() -> None:
    looks: list[Schema] = json.load(sys.stdin)["looks"]
    paragraphs = [INTRODUCTION]
    for kind, heading in HEADINGS.items():
        paragraphs.append(f"## {heading}")
        for look in looks:
            if look["kind"] == kind:
                paragraphs += section(look)
    print("\n\n".join(paragraphs))


if __name__ == "__main__":
    main()
