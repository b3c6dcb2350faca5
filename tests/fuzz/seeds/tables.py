""".cube files, in Adobe's form and in Resolve's."""


def rows(size: int) -> str:
    steps = [i / (size - 1) for i in range(size)]
    return "".join(f"{r:g} {g * g:g} {b:g}\n" for b in steps for g in steps for r in steps)


def cube_seeds() -> dict[str, bytes]:
    curve = "0 0 0\n0.4 5e-1 .6\n1 1 1\n"
    texts = {
        "cube": 'TITLE "a grade"\n# a comment\nLUT_3D_SIZE 2\n' + rows(2),
        "domain": "LUT_3D_SIZE 3\nDOMAIN_MIN 0 -1 0\nDOMAIN_MAX 1 2 4\n\n" + rows(3),
        "curve": ("LUT_1D_SIZE 3\n" + curve).replace("\n", "\r\n"),
        "both": "LUT_1D_SIZE 3\nLUT_1D_INPUT_RANGE 0 16\nLUT_3D_SIZE 2\nLUT_3D_INPUT_RANGE 0 1\n"
                + curve + rows(2),
    }
    return {name: text.encode() for name, text in texts.items()} | {
        "utf16": texts["cube"].encode("utf-16-be")}
