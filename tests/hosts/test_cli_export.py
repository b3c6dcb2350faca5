"""What export-mitsuba writes, checked without Mitsuba."""

import struct
import unittest
from xml.etree import ElementTree

from harness import HostTest


class Export(HostTest):
    def test_a_mirrored_mesh_faces_out_and_its_name_stays_text(self) -> None:
        name = "<a> & \"b\" --> 'c'"
        self.write_scene("scene.json", objects=[
            {"file": "ball.glb", "name": name, "position": [5, 0, 0], "scale": [-2, 2, 2]}])
        self.lightwarp("export-mitsuba", "scene.json", "-o", "new/out")
        [shape] = ElementTree.parse(self.folder / "new/out/scene.xml").findall("shape")
        self.assertTrue(shape.attrib["id"].endswith(name))
        data = (self.folder / "new/out" / shape[0].attrib["value"]).read_bytes()
        header, body = data.split(b"end_header\n")
        count = int(header.split(b"element vertex ")[1].split()[0])
        vertices = [(x - 5, *rest) for x, *rest in struct.iter_unpack("<6f", body[:24 * count])]
        for vertex in vertices:
            for axis in range(3):
                self.assertAlmostEqual(vertex[axis], 2 * vertex[3 + axis], places=4)
        volume = 0.0
        for _, *corners in struct.iter_unpack("<B3I", body[24 * count:]):
            a, b, c = (vertices[corner] for corner in corners)
            volume += sum(a[i] * (b[(i + 1) % 3] * c[(i + 2) % 3] - b[(i + 2) % 3] * c[(i + 1) % 3])
                          for i in range(3)) / 6
        self.assertAlmostEqual(volume, 33.5, delta=1.5)  # a ball's, less what its facets cut off

    def test_each_loss_is_told_once(self) -> None:
        lamp = {"type": "spot", "name": "Lamp", "range": 3, "outer_angle": 89}
        self.write_scene("scene.json", lights=[lamp, lamp], decals=[{"material": {}}])
        told = self.lightwarp("export-mitsuba", "scene.json", "-o", "out").stderr
        for part in ('range ("Lamp" and 1 more)', "falls off", "decals"):
            self.assertEqual(told.count(part), 1, told)

    def test_a_failure_names_the_file_and_writes_no_scene(self) -> None:
        (self.folder / "out/0002.ply").mkdir(parents=True)
        done = self.lightwarp("export-mitsuba", "scene.json", "-o", "out", status=1)
        self.assertIn("0002.ply", done.stderr)
        self.assertEqual([path.name for path in (self.folder / "out").iterdir()], ["0002.ply"])


if __name__ == "__main__":
    unittest.main()
