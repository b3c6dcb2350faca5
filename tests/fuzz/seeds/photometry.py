"""IES and EULUMDAT files: one of each type, symmetry and kind of tilt."""

TILT = "1\n3\n0 45 90\n1 0.95 0.9\n"


def ies(version: str, tilt: str, kind: int, vertical: list[float], horizontal: list[float]) -> str:
    rows = [[100 + 7 * h - 10 * v for v in range(len(vertical))] for h in range(len(horizontal))]
    table = "".join(" ".join(map(str, row)) + "\n" for row in [vertical, horizontal, *rows])
    return (f"{version}[MANUFAC] Lightwarp\nTILT={tilt}\n"
            f"1 -1 1.5 {len(vertical)} {len(horizontal)} {kind} 2 0.1 0.1 0\n1 1 20\n{table}")


def ies_seeds() -> dict[str, bytes]:
    down = [0, 22.5, 90]
    texts = {
        "axial": ies("IESNA:LM-63-2002\n", "NONE", 1, down, [0]),
        "quadrant": ies("IESNA91\n", "INCLUDE\n" + TILT, 1, down, [0, 45, 90]),
        "half": ies("", "lamp.tlt", 1, [90, 135, 180], [0, 90, 180]),
        "across": ies("IESNA:LM-63-1995\n", "NONE", 1, down, [270, 0, 90]).replace(" ", ", "),
        "round": ies("IES:LM-63-2019\n", "NONE", 1, down, [0, 120, 240, 360]).replace("\n", "\r\n"),
        "type_b": ies("IESNA:LM-63-2002\n", "NONE", 2, [-4, 0, 4], [0, 3]),
        "type_a": ies("IESNA:LM-63-2002\n", "NONE", 3, [0, 2], [-3, 0, 3]),
    }
    return {name: text.encode() for name, text in texts.items()} | {
        "utf16": texts["axial"].encode("utf-16")}


def eulumdat(symmetry: int, stored_planes: int) -> str:
    header = ["Lichtwürfel", 1, symmetry, 4, 90, 3, 45, *"abcde", *[10] * 9, 100, 80, 1.0, 0]
    lamps = [1, 1, "LED", 1200.5, "3000", "80", 12]
    values = [100.5 - 3 * i for i in range(3 * stored_planes)]
    lines = [*header, *lamps, *[0.5] * 10, 0, 90, 180, 270, 0, 45, 90, *values]
    return "".join(f"{line}\r\n" for line in lines)


def eulumdat_seeds() -> dict[str, bytes]:
    stored = [4, 1, 3, 3, 2]
    seeds = {f"symmetry_{kind}": eulumdat(kind, stored[kind]).encode() for kind in range(5)}
    return seeds | {"commas": eulumdat(0, 4).replace(".", ",").encode("cp1252")}
