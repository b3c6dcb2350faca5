"""The lut command, and tables in scene files."""

import json
import struct
import unittest
import zlib

from harness import HostTest
from pictures import read_png

GRADE = {"size": 5, "operators": [{"type": "saturation", "saturation": 0}]}


def deep_png(width: int, rows: list[list[int]]) -> bytes:
    def chunk(kind: bytes, data: bytes) -> bytes:
        return struct.pack(">I", len(data)) + kind + data + struct.pack(">I", zlib.crc32(kind + data))

    pixels = b"".join(struct.pack(f">x{len(row)}H", *row) for row in rows)
    return (b"\x89PNG\r\n\x1a\n"
            + chunk(b"IHDR", struct.pack(">IIBBBBB", width, len(rows), 16, 2, 0, 0, 0))
            + chunk(b"IDAT", zlib.compress(pixels)) + chunk(b"IEND", b""))


class Lut(HostTest):
    def test_neutral_tables_have_their_formats_layouts(self) -> None:
        def neutral(size: int) -> bytes:
            levels = [round(255 * i / (size - 1)) for i in range(size)]
            return bytes(c for b in levels for g in levels for r in levels for c in (r, g, b))

        self.lightwarp("lut", "-o", "n.raw")
        self.assertEqual(self.files()["n.raw"], neutral(32))
        self.lightwarp("lut", "-o", "hald.png", "--points", "16")
        self.assertEqual(b"".join(read_png(self.folder / "hald.png").rows), neutral(16))
        self.lightwarp("lut", "hald.png", "-o", "strip.png", "--strip", "--points", "16")
        strip = read_png(self.folder / "strip.png")
        self.assertEqual((strip.size, strip.pixel(16 * 3 + 1, 2)), ((256, 16), (17, 34, 51)))

    def test_a_16_bit_image_keeps_its_depth(self) -> None:
        (self.folder / "deep.png").write_bytes(deep_png(4, [[1000, 2000, 3001] * 4] * 2))
        self.lightwarp("lut", "deep.png", "-o", "deep.cube")
        row = self.files()["deep.cube"].splitlines()[-1].split()
        self.assertEqual([round(float(number) * 65535) for number in row], [1000, 2000, 3001])

    def test_mistakes_write_nothing(self) -> None:
        (self.folder / "bad.cube").write_text("LUT_1D_SIZE 2\n0 0 0\n1 x 1\n")
        self.write_scene("bad.json", post=[{"effect": "color_correction", "lut": "bad.cube"}])
        before = self.files()
        for line, status, cause in (("lut -o a.jpg", 2, ".cube, .png or .raw"),
                                    ("lut -o a.png --points 33", 2, "square"),
                                    ("lut -o a.raw --points 33", 2, "32"),
                                    ("lut -o a.cube --strip", 2, ".png"),
                                    ("lut night -o a.cube", 1, "day_for_night"),
                                    ("lut bad.cube -o bad.cube", 1, "bad.cube"),
                                    ("lut bad.cube -o a.png", 1, "bad.cube: line 3"),
                                    ("render bad.json -o a.png", 1, "bad.cube: line 3")):
            self.assertIn(cause, self.lightwarp(*line.split(), status=status).stderr)
        self.assertEqual(self.files(), before)

    def test_a_grade_is_the_same_inline_in_a_file_and_baked(self) -> None:
        (self.folder / "grey.json").write_text(json.dumps(GRADE))
        self.lightwarp("lut", "grey.json", "-o", "grey.cube")
        pictures = []
        for table in (GRADE, "grey.json", "grey.cube"):
            self.write_scene("scene.json", post=[
                {"effect": "color_correction", "lut": table, "lut2": "archive", "weight2": 0}])
            pictures.append(self.render())
        for picture in pictures:
            self.assertLess(picture.difference(pictures[0]), 0.01)
            self.assertLessEqual(max(picture.pixel(32, 24)) - min(picture.pixel(32, 24)), 2)


if __name__ == "__main__":
    unittest.main()
