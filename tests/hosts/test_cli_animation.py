"""--time, --animation and the scene file's `animation`, against objects placed where they lead."""

import json
import unittest
from typing import Any

from harness import HostTest, ball_glb
from pictures import Picture


class Animation(HostTest):
    def setUp(self) -> None:
        super().setUp()
        (self.folder / "moving.glb").write_bytes(ball_glb(animated=True))

    def playing(self, animation: Any, *arguments: str) -> Picture:
        self.write_scene("scene.json", objects=[{"file": "moving.glb", "animation": animation}])
        return self.render(*arguments)

    def placed(self, x: float, y: float) -> Picture:
        self.write_scene("scene.json", objects=[{"file": "moving.glb", "position": [x, y, 0]}])
        return self.render("--time=1")

    def test_a_scene_file_plays_what_it_names(self) -> None:
        right, up = self.placed(0.5, 0), self.placed(0, 1)
        self.assertGreater(right.difference(up), 5)
        self.assertEqual(self.playing("Slide", "--time=2.5"), right)
        self.assertEqual(self.playing({"name": "Slide", "speed": -2, "start": 1.5}, "--time=0.5"),
                         right)
        self.assertEqual(self.playing(1, "--time=0.5"), up)
        self.assertEqual(self.playing({"index": 1, "loop": False}, "--time=9"), self.placed(0, 4))

    def test_a_model_alone_rests_until_asked(self) -> None:
        def alone(*arguments: str) -> Picture:
            return self.render(*arguments, scene="moving.glb")

        sliding, rising = alone("--time=0.5"), alone("--time=0.5", "--animation=Rise")
        self.assertGreater(sliding.difference(alone()), 1)
        self.assertGreater(sliding.difference(rising), 1)
        self.assertEqual(sliding, alone("--time=0.5", "--animation=Slide"))
        self.assertEqual(rising, alone("--time=0.5", "--animation=1"))

    def test_bench_advances_time(self) -> None:
        sun = {"type": "sun", "direction": [0, -1, 0], "lux": 8000}
        for speed in (0, 1):
            self.write_scene("scene.json", lights=[sun],
                             objects=[{"file": "moving.glb", "animation": {"speed": speed}}])
            done = self.lightwarp("bench", "scene.json", "--size=32x32", "--frames=1")
            self.assertEqual(json.loads(done.stdout)["shadow_maps_drawn"] > 0, speed > 0)

    def test_mistakes(self) -> None:
        def refusal(*arguments: str, status: int = 1) -> str:
            return self.lightwarp("render", "-o", "out.png", *arguments, status=status).stderr

        self.assertRegex(refusal("moving.glb", "--animation=Walk"), '"Walk".*Slide, Rise')
        self.assertIn("has none", refusal("ball.glb", "--animation=0"))
        self.assertIn("model file alone", refusal("scene.json", "--animation=Slide"))
        self.assertIn("seconds", refusal("--time=nan", status=2))
        cases: list[tuple[dict[str, Any], str]] = [
            ({"animation": "Walk"}, "Slide, Rise"), ({"animation": 2}, "Slide, Rise"),
            ({"animation": True}, "expected a name"), ({"animation": 0, "static": True}, "static")]
        for keys, cause in cases:
            self.write_scene("scene.json", objects=[{"file": "moving.glb", **keys}])
            self.assertRegex(refusal("scene.json"), rf"scene.json: objects\[0\].animation.*{cause}")


if __name__ == "__main__":
    unittest.main()
