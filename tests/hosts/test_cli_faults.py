"""The commands on a full disk, and with a cache that is damaged or cannot be written."""

import unittest

from harness import QUICK_BAKE, HostTest
from pictures import read_png

RENDER = "render scene.json --size=64x48 -o"


class Faults(HostTest):
    def setUp(self) -> None:
        super().setUp()
        self.write_scene("scene.json", bake=QUICK_BAKE, environment="sky")
        self.environment.pop("MESA_SHADER_CAPTURE_PATH", None)  # A full disk would cut its files short.

    def on_a_full_disk(self, line: str, status: int = 1) -> str:
        """No file can grow past 512 bytes."""
        return self.execute("sh", "-c", 'ulimit -f 1 && exec "$0" "$@"', self.program, *line.split(),
                            status=status).stderr

    def tree(self) -> dict[str, bytes | None]:
        return {str(path.relative_to(self.folder)): path.read_bytes() if path.is_file() else None
                for path in self.folder.rglob("*")}

    def test_a_full_disk_fails_each_command_and_changes_nothing(self) -> None:
        (self.folder / "mitsuba").mkdir()
        for name in ("a.png", "a.exr", "a.cube", "a.lwbake", "mitsuba/scene.xml"):
            (self.folder / name).write_text("earlier")
        before = self.tree()
        for line in (f"{RENDER} a.png", "reference scene.json --size=16x16 --samples=1 -o a.exr",
                     "bake scene.json -o a.lwbake", "export-mitsuba scene.json -o mitsuba",
                     "lut archive -o a.cube", "plugin new mine"):
            with self.subTest(line):
                self.assertRegex(self.on_a_full_disk(line),
                                 rf"lightwarp: {line.split()[-1]}.*File too large\n\Z")
                self.assertEqual(self.tree(), before)

    def test_a_damaged_cache_is_reported_and_mended(self) -> None:
        self.environment["XDG_CACHE_HOME"] = str(self.folder)
        sound = self.render()
        entries = sorted(self.folder.glob("lightwarp/*.lwcache"))
        self.assertTrue(entries)
        for number, entry in enumerate(entries):
            data = bytearray(entry.read_bytes())
            data[len(data) // 2] ^= 1
            entry.write_bytes(data[:len(data) // 3] if number % 2 else data)
        for damaged in (len(entries), 0):
            messages = self.lightwarp(*RENDER.split(), "again.png").stderr
            self.assertEqual(messages.count("damaged; making the"), damaged, messages)
            self.assertEqual(read_png(self.folder / "again.png"), sound)

    def test_a_cache_that_cannot_be_made_is_a_warning(self) -> None:
        sound = self.render()
        self.environment["XDG_CACHE_HOME"] = str(self.folder)
        (self.folder / "lightwarp").write_text("a file in its way")
        self.assertRegex(self.lightwarp(*RENDER.split(), "again.png").stderr, "warning: .*lightwarp")
        self.assertEqual(read_png(self.folder / "again.png"), sound)


if __name__ == "__main__":
    unittest.main()
