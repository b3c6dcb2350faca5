"""Numbered frames, against single frames of the same moment and view."""

import signal
import subprocess
import time
import unittest

from harness import PATIENCE_SECONDS, HostTest, ball_glb
from pictures import Picture, read_png


class Sequence(HostTest):
    def setUp(self) -> None:
        super().setUp()
        (self.folder / "moving.glb").write_bytes(ball_glb(animated=True))

    def film(self, *arguments: str, scene: str = "scene.json") -> list[Picture]:
        done = self.lightwarp("render", scene, "-o", "f_###.png", "--size=64x48", *arguments)
        self.assertIn("frame 1 of", done.stderr)
        paths = sorted(self.folder.glob("f_*"))
        self.assertEqual([path.name for path in paths],
                         [f"f_{i:03}.png" for i in range(len(paths))])
        return [read_png(path) for path in paths]

    def test_an_animation_lasts_one_cycle(self) -> None:
        self.write_scene("scene.json", objects=[{"file": "moving.glb", "animation": "Slide"}])
        frames = self.film("--fps=2", "--time=0.25")
        self.assertEqual(len(frames), 4)
        self.assertEqual(frames[2], self.render("--time=1.25"))
        self.assertGreater(frames[2].difference(frames[0]), 5)

    def test_a_turntable_circles_the_target(self) -> None:
        frames = self.film("--turntable", "--frames=4")
        self.write_scene("scene.json", camera={"position": [3.5, 0.5, 0], "target": [0, 0, 0]})
        self.assertLess(frames[1].difference(self.render()), 0.05)
        self.assertGreater(frames[1].difference(frames[3]), 2)

    def test_automatic_exposure_is_held_at_its_mean(self) -> None:
        self.write_scene("scene.json", exposure={"auto": True, "compensation": -1},
                         camera={"position": [0, 0, 2.6], "target": [0, 0, 0]},
                         lights=[{"type": "sun", "direction": [0, 0, -1], "lux": 80000}])
        sky = [frame.crop(0, 0, 4, 4).mean() for frame in self.film("--turntable", "--frames=2")]
        self.assertEqual(sky[0], sky[1])
        self.assertGreater(sky[0], self.render().crop(0, 0, 4, 4).mean() + 3)
        self.assertLess(self.film("--frames=2")[0].difference(self.render()), 0.05)

    def test_wrong_requests_write_nothing(self) -> None:
        (self.folder / "f_2.png").mkdir()
        before = self.files()
        for arguments, status, words in ((["-o", "f.png", "--turntable"], 2, "needs #"),
                                         (["-o", "f_#.png", "--fps=0"], 2, "--fps expects"),
                                         (["-o", "f_##.png"], 1, "nothing in the scene plays"),
                                         (["-o", "f_#.png", "--frames=3"], 1, "it is a folder")):
            self.assertIn(words,
                          self.lightwarp("render", "scene.json", *arguments, status=status).stderr)
        self.assertEqual(self.files(), before)

    def test_ctrl_c_leaves_whole_frames(self) -> None:
        before = set(self.files())
        command = [self.program, "render", "moving.glb", "-o", "f_#####.png", "--size=16x16",
                   "--frames=20000"]
        with subprocess.Popen(command, cwd=self.folder, env=self.environment, text=True,
                              stderr=subprocess.PIPE) as running:
            deadline = time.monotonic() + PATIENCE_SECONDS
            while (not (self.folder / "f_00001.png").exists() and running.poll() is None
                   and time.monotonic() < deadline):
                time.sleep(0.01)
            running.send_signal(signal.SIGINT)
            message = running.communicate(timeout=PATIENCE_SECONDS)[1]
        written = sorted(set(self.files()) - before)
        self.assertEqual(running.returncode, 1)
        self.assertIn(f"cancelled; {len(written)} of 20000 frames", message)
        self.assertEqual(read_png(self.folder / written[-1]).size, (16, 16))


if __name__ == "__main__":
    unittest.main()
