"""`lightwarp bake`, and how the other commands find and judge a bake."""

import os
import pty
import signal
import subprocess
import unittest

from harness import ENDLESS_BAKE, PATIENCE_SECONDS, QUICK_BAKE, HostTest
from pictures import read_png

# The second ball shades the first from the sky, which only a bake shows.
OBJECTS = [{"file": "ball.glb"}, {"file": "ball.glb", "position": [0, -4, 0], "scale": 3}]


class Bake(HostTest):
    def setUp(self) -> None:
        super().setUp()
        self.write_pair()
        self.bake_file = self.folder / "scene.lwbake"

    def write_pair(self, **changes: object) -> None:
        self.write_scene("scene.json", **{"objects": OBJECTS, "bake": QUICK_BAKE, **changes})

    def render_messages(self, *arguments: str, status: int = 0) -> str:
        return self.lightwarp("render", "scene.json", "-o", "out.png", "--size=64x48", *arguments,
                              status=status).stderr

    def test_a_scene_of_great_size_or_with_nothing_static_is_told_so(self) -> None:
        self.write_pair(objects=[{"file": "ball.glb", "scale": 300, "static": False}])
        done = self.lightwarp("bake", "scene.json")
        self.assertIn("600 m across", done.stderr)
        self.assertIn("nothing is static", done.stdout)

    def test_a_bake_is_found_or_named_or_left_out(self) -> None:
        live = self.render()
        done = self.lightwarp("bake", "scene.json", "--samples", "9", "--export", "export/")
        self.assertRegex(done.stdout, r"(?s)scene\.lwbake: baked.*luxels.*9 samples.*probe")
        self.assertRegex(done.stderr, r"\A(baking: \d+%.*\n){1,5}\Z")
        self.assertRegex(done.stderr, r"\d:\d\d left")
        self.assertEqual(sorted(path.name for path in (self.folder / "export").iterdir()),
                         ["basis0.exr", "basis1.exr", "basis2.exr", "flat.exr", "scene.glb"])
        baked = self.render()
        self.assertGreater(baked.difference(live), 0.2)
        self.assertEqual(self.render("--bake", "none"), live)

        self.lightwarp("bake", "scene.json", "--samples=9", "--threads=1", "-o", "other.bin")
        self.assertEqual((self.folder / "other.bin").read_bytes(), self.bake_file.read_bytes())
        self.bake_file.unlink()
        self.assertEqual(self.render("--bake", "other.bin"), baked)

    def test_a_stale_bake_is_a_warning_and_is_not_used(self) -> None:
        self.lightwarp("bake", "scene.json")
        self.write_pair(camera={"position": [3, 1, 3], "target": [0, 0, 0]}, shading="frostbite",
                        materials={"Paint": {"roughness": 0.9}})
        self.assertEqual(self.render_messages(), "")
        self.write_pair(lights=[{"type": "sun", "lux": 7000}])
        live = self.render("--bake", "none")
        for arguments in ((), ("--bake", "scene.lwbake")):
            self.assertRegex(self.render_messages(*arguments), "warning: .*scene.lwbake.*lights")
            self.assertEqual(read_png(self.folder / "out.png"), live)

    def test_a_lone_models_bake_is_valid_at_any_size_and_under_any_name(self) -> None:
        self.lightwarp("bake", "ball.glb", "--samples=4")
        for suffix in (".glb", ".lwbake"):
            (self.folder / f"ball{suffix}").rename(self.folder / f"moved{suffix}")
        done = self.lightwarp("render", "moved.glb", "-o", "a.png", "--size=20x60",
                              "--bake=moved.lwbake")
        self.assertEqual(done.stderr, "")

    def test_a_damaged_bake_fails_only_when_named(self) -> None:
        self.assertIn("scene.lwbake", self.render_messages("--bake=scene.lwbake", status=1))
        self.lightwarp("bake", "scene.json")
        self.bake_file.write_bytes(self.bake_file.read_bytes()[:-100])
        self.assertRegex(self.render_messages(), "warning: .*scene.lwbake")
        self.assertIn("scene.lwbake", self.render_messages("--bake=scene.lwbake", status=1))

    def test_bad_outputs_are_refused_before_the_work(self) -> None:
        (self.folder / "scene.glb").write_bytes((self.folder / "ball.glb").read_bytes())
        before = self.files()
        for line in ("scene.json -o no/such.lwbake", "scene.json -o .", "scene.json -o scene.json",
                     "scene.json --export ball.glb", "scene.json --export no/such",
                     "scene.glb --export ."):
            self.assertRegex(self.lightwarp("bake", *line.split(), status=1).stderr,
                             r"\Alightwarp: .*cannot write")
        self.assertIn("SCENE", self.lightwarp("bake", status=2).stderr)
        self.assertEqual(self.files(), before)

    def test_ctrl_c_on_a_terminal_keeps_the_earlier_bake(self) -> None:
        self.lightwarp("bake", "scene.json")
        self.write_pair(bake=ENDLESS_BAKE)
        before = self.files()
        screen, terminal = pty.openpty()
        self.addCleanup(os.close, screen)
        with subprocess.Popen([self.program, "bake", "scene.json"], cwd=self.folder,
                              env=self.environment | {"TERM": "xterm"}, stderr=terminal) as process:
            try:
                os.close(terminal)
                shown = b""
                while b"%, bouncing" not in shown:
                    shown += os.read(screen, 4096)
                process.send_signal(signal.SIGINT)
                self.assertEqual(process.wait(PATIENCE_SECONDS), 1)
            finally:
                process.kill()
        self.assertRegex(shown, rb"\rbaking \[[#-]+\] \d+%")
        while b"cancelled" not in shown:
            shown += os.read(screen, 4096)
        (self.folder / "scene.lwbake.checkpoint").unlink(missing_ok=True)
        self.assertEqual(self.files(), before)

    def test_a_bake_too_large_for_memory_is_refused(self) -> None:
        self.write_pair(bake={"luxel_size": 0.002, "memory_limit_mb": 200})
        self.assertRegex(self.lightwarp("bake", "scene.json", status=1).stderr, "(?s)[MG]i?B.*luxel")
        self.assertFalse(self.bake_file.exists())

    @unittest.skipIf(os.environ.get("CFLAGS"), "sanitizers need their address space")
    def test_a_cap_on_the_process_is_respected(self) -> None:
        self.write_pair(bake={"luxel_size": 0.002})
        done = self.execute("sh", "-c", 'ulimit -v 1500000 && exec "$0" bake scene.json',
                            self.program, status=1)
        self.assertRegex(done.stderr, "(?s)[MG]i?B.*luxel")

    @unittest.skipIf(os.environ.get("CFLAGS"), "the demo's bake takes minutes under sanitizers")
    def test_the_demo_is_baked_once(self) -> None:
        """The cache starts with another scene's bake, as it does when the demo has changed."""
        self.environment["XDG_CACHE_HOME"] = str(self.folder)
        version = self.lightwarp("--version").stdout.split()[1]
        (self.folder / "lightwarp").mkdir()
        self.lightwarp("bake", "scene.json", "-o", f"lightwarp/demo-{version}.lwbake")
        first, second = (self.lightwarp("render", "-o", name, "--size=64x36", "--msaa=1").stderr
                         for name in ("first.png", "second.png"))
        self.assertIn("baking: ", first)
        self.assertNotIn("warning", first)
        self.assertEqual(second, "")
        self.assertEqual(read_png(self.folder / "first.png"), read_png(self.folder / "second.png"))


if __name__ == "__main__":
    unittest.main()
