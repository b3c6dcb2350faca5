"""Drives the viewer on a virtual display, and compares the screen with what `render` gives."""

import time
import unittest

from harness import BROKEN_PLUGINS, ENDLESS_BAKE, PATIENCE_SECONDS, QUICK_BAKE, ball_glb
from pictures import Picture, read_png
from viewer_harness import PANEL_WIDTH, SIZE, WIDTH, ViewerTest


def below_label(picture: Picture) -> Picture:
    return picture.crop(0, 90, WIDTH, 90)


class Viewer(ViewerTest):
    def test_saved_files_show_and_a_mistake_keeps_the_old_picture(self) -> None:
        self.lightwarp("plugin", "new", "mine", "--no-compiler")
        self.write_scene("scene.json", shading="mine")
        self.environment["LIGHTWARP_PLUGIN_PATH"] = str(self.folder / "mine")
        self.open_viewer()
        glsl = "mine/mine.glsl"
        good = (self.folder / glsl).read_text().replace("s.base_color *", "s.base_color.bgr *")
        self.save(glsl, good)
        blue = self.render(SIZE)
        self.assertGreater(below_label(blue).difference(below_label(self.home)), 5)
        self.wait_to_show(blue)

        ball = (150, 140, 20, 6)  # Below the error.
        before = self.screen()
        self.save(glsl, good.replace("p_tint", "p_tnit"))
        self.wait_until(lambda: "p_tnit" in self.errors())
        self.wait_until(lambda: (now := self.screen()) != before
                        and now.crop(*ball).difference(blue.crop(*ball)) < 0.1)
        self.save(glsl, good)
        self.write_scene("scene.json", shading="mine", exposure={"ev100": 12})
        self.wait_to_show(self.render(SIZE))
        self.assertRegex(self.close_viewer(), r"mine\.glsl:24\b.*p_tnit")

    def test_v_shows_the_reference_on_the_right(self) -> None:
        self.write_scene("scene.json")
        self.open_viewer()
        left, right = (0, 90, WIDTH // 2 - 15, 90), (WIDTH // 2 + 15, 90, WIDTH // 2 - 15, 90)
        self.xdotool("key", "v")
        self.wait_until(lambda: (now := self.screen()).crop(*right).difference(self.home.crop(*right))
                        > 0.1 > now.crop(*left).difference(self.home.crop(*left)))
        self.xdotool("key", "v")
        self.wait_to_show(self.home)
        self.assertEqual(self.close_viewer(), "")

    def test_n_plays_and_space_pauses(self) -> None:
        (self.folder / "ball.glb").write_bytes(ball_glb(animated=True))
        held = {"name": "Rise", "speed": 0, "loop": False}
        self.write_scene("scene.json", objects=[{"file": "ball.glb", "animation": held}])
        self.write_scene("end.json", objects=[{"file": "ball.glb", "position": [2, 0, 0]}])
        end = self.render(SIZE, scene="end.json")
        self.open_viewer()
        self.wait_until(self.is_asleep)
        self.press_at_once("n", "space")
        self.wait_until(self.is_asleep)
        self.assertGreater(self.distance_from(end), 1)
        self.xdotool("key", "space")
        self.wait_to_show(end)
        self.wait_until(self.is_asleep)
        self.assertEqual(self.close_viewer(), "")

    def test_keys_switch_the_shading_the_term_and_the_exposure(self) -> None:
        self.open_viewer("--plugin-path", BROKEN_PLUGINS / "bad_glsl")
        models = self.models()
        first, second, third = (self.render(SIZE, "--shading", model) for model in models[:3])
        for one, other in ((first, second), (second, third), (third, first)):
            self.assertGreater(below_label(one).difference(below_label(other)), 0.5)
        label = self.screen().crop(0, 0, WIDTH, 40)
        self.assertNotEqual(label, first.crop(0, 0, WIDTH, 40))

        term = self.looks()[0]["terms"][0]
        steps = [("Tab", second), ("Tab", third), ("shift+Tab", second), ("3", third), ("0", first),
                 ("t", self.render(SIZE, "--term", term)), ("shift+t", first),
                 ("minus minus", self.render(SIZE, "--ev100", "12")), ("r", first)]
        for keys, expected in steps:
            self.xdotool("key", *keys.split())
            self.wait_to_show(expected)

        # The last model does not compile: it shows its error, and the next key moves on.
        self.xdotool("key", "shift+Tab")
        self.wait_until(lambda: self.distance_from(first) > 10)
        self.xdotool("key", "Tab")
        self.wait_to_show(first)
        self.assertIn("broken.glsl:2", self.close_viewer())

    def test_p_switches_the_effects_off_and_on(self) -> None:
        self.write_scene("scene.json", post=[{"effect": "bloom", "strength": 1}])
        plain = self.render(SIZE, "--post", "none")
        self.open_viewer()
        self.assertGreater(self.distance_from(plain), 1)
        for expected in (plain, self.home):
            self.xdotool("key", "p")
            self.wait_to_show(expected)
        self.assertEqual(self.close_viewer(), "")

    def test_the_camera_moves_and_comes_home(self) -> None:
        self.open_viewer()
        drag = "mousedown {0} mousemove_relative 40 10 mouseup {0} mousemove 200 120"
        for action in (drag.format(1), drag.format(2), drag.format(3), "click 4 click 4", "key f",
                       "keydown s"):
            self.xdotool(*action.split())
            self.wait_until(lambda: self.distance_from(self.home) > 1)
            self.xdotool("keyup", "s", "key", "r")
            self.wait_to_show(self.home)
        self.assertEqual(self.close_viewer(), "")

    def test_b_bakes_and_saves_and_l_shows_the_bake(self) -> None:
        self.write_scene("scene.json", bake=QUICK_BAKE)
        self.open_viewer()
        self.xdotool("key", "b")
        self.wait_until((self.folder / "scene.lwbake").exists)
        for keys, arguments in (("l", ["--term=luxels"]), ("l", ["--term=volume"]), ("l", [])):
            self.xdotool("key", keys)
            self.wait_to_show(self.render(SIZE, *arguments))
        self.assertEqual(self.close_viewer(), "")

    def test_a_bake_is_saved_while_the_swap_blocks_and_no_frame_is_waited_for(self) -> None:
        self.write_scene("scene.json", bake=QUICK_BAKE)
        self.lightwarp("bake", "scene.json", "-o", "expected.lwbake")
        self.start_display()
        self.preload("stuck_swap")
        self.open_viewer()
        self.xdotool("key", "b")
        self.wait_until((self.folder / "scene.lwbake").exists)
        self.assertIn("hidden", self.files())
        baked = self.render(SIZE, "--term=luxels", "--bake=expected.lwbake")
        self.assertEqual(self.render(SIZE), self.render(SIZE, "--bake=expected.lwbake"))
        (self.folder / "visible").touch()
        self.xdotool("key", "l")
        self.wait_to_show(baked)
        self.assertEqual(self.close_viewer(), "")
        self.assertNotIn("stalled", self.files())

    def test_escape_cancels_a_bake_before_it_quits(self) -> None:
        self.write_scene("scene.json", bake=ENDLESS_BAKE)
        self.open_viewer()
        resting = self.screen()
        self.xdotool("key", "b")
        self.wait_until(lambda: self.screen() != resting)
        self.xdotool("key", "Escape", "key", "F12")
        self.wait_until((self.folder / "lightwarp-0001.png").exists)
        self.wait_to_show(self.home)
        # It quits only once the bake has wound down, which the screen does not prove.
        deadline = time.monotonic() + PATIENCE_SECONDS
        while self.viewer.poll() is None and time.monotonic() < deadline:
            self.xdotool("key", "Escape", "sleep", "0.1")
        self.assertEqual((self.viewer.poll(), self.errors()), (0, ""))
        self.assertFalse((self.folder / "scene.lwbake").exists())

    def test_resize_screenshots_and_rest(self) -> None:
        self.open_viewer()
        larger = self.render("--size", "400x240")
        self.xdotool("windowsize", self.window, str(400 + PANEL_WIDTH), "240")
        self.wait_until(lambda: self.screen().crop(0, 90, 400, 150)
                        .difference(larger.crop(0, 90, 400, 150)) < 0.1)

        earlier, new = self.folder / "lightwarp-0001.png", self.folder / "lightwarp-0002.png"
        earlier.write_text("an earlier screenshot")
        self.xdotool("key", "F12")
        self.wait_until(new.exists)
        self.assertEqual(read_png(new), larger)
        self.assertEqual(earlier.read_text(), "an earlier screenshot")

        self.wait_until(self.is_asleep)
        self.assertEqual(self.close_viewer(), "")
        self.assertEqual(list(self.folder.glob(".*")), [])


if __name__ == "__main__":
    unittest.main()
