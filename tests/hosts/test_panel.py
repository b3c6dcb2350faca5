"""Edits a scene in the viewer's panel with the mouse, and checks the screen against `render`."""

import json
import unittest

from pictures import Picture
from viewer_harness import ViewerTest

WIDTH, HEIGHT = 240, 400
SIZE = f"--size={WIDTH}x{HEIGHT}"
CONTROLS_X = WIDTH + 162
SLIDER_FILL = (124, 90, 42)


class Panel(ViewerTest):
    size = (WIDTH, HEIGHT)
    screen_size = "600x400"

    def first_slider(self) -> str:
        """How far down the page its first slider with any fill is."""
        def find() -> int:
            screen = self.screen()
            return next((y for y in range(110, HEIGHT) if screen.pixel(CONTROLS_X, y) == SLIDER_FILL), 0)

        self.wait_until(lambda: find() > 0)
        return str(find() + 10)

    def picture(self) -> Picture:
        return self.screen().crop(0, 0, WIDTH, HEIGHT)

    def wait_for_title(self, unsaved: bool) -> None:
        self.wait_until(lambda: self.xdotool("getwindowname", self.window).startswith("*") == unsaved)

    def scene_file(self, name: str = "scene.json") -> dict:
        return json.loads((self.folder / name).read_text())

    def test_a_new_plugins_parameter_is_dragged_undone_saved_and_reopened(self) -> None:
        self.lightwarp("plugin", "new", "mine", "--no-compiler")
        self.write_scene("scene.json", shading="mine", studio_note="keep me")
        self.environment["LIGHTWARP_PLUGIN_PATH"] = str(self.folder / "mine")
        self.open_viewer()
        self.xdotool("mousemove", str(CONTROLS_X), self.first_slider(), "mousedown", "1")
        for _ in range(2):
            before = self.picture()
            self.xdotool("mousemove_relative", "25", "0")
            self.wait_until(lambda: self.distance_from(before) > 0.3)
        self.xdotool("mouseup", "1", "mousemove", "200", "120")
        self.wait_for_title(unsaved=True)

        self.xdotool("key", "ctrl+z")
        self.wait_to_show(self.home)
        self.wait_for_title(unsaved=False)
        self.xdotool("key", "ctrl+y")
        self.wait_for_title(unsaved=True)
        self.xdotool("key", "ctrl+s")
        self.wait_for_title(unsaved=False)
        edited = self.render(SIZE)
        self.wait_to_show(edited)
        self.assertGreater(self.distance_from(self.home), 0.3)
        self.close_viewer()
        self.assertEqual(self.scene_file()["studio_note"], "keep me")

        self.open_viewer()
        self.wait_to_show(edited)
        self.close_viewer()

    def test_a_click_selects_a_material_and_its_edit_outlives_a_reload_and_a_quit(self) -> None:
        self.write_scene("rough.json", materials={"Paint": {"roughness": 0.9}}, shading="frostbite")
        self.write_scene("scene.json", shading="frostbite")
        rough = self.render(SIZE, scene="rough.json")
        self.open_viewer()
        self.assertGreater(self.distance_from(rough), 0.3)
        self.xdotool("mousemove", "120", "200", "click", "1", "key", "F12")
        self.wait_until((self.folder / "lightwarp-0001.png").exists)
        self.xdotool("mousemove", str(CONTROLS_X), self.first_slider(),
                     "keydown", "ctrl", "click", "1", "keyup", "ctrl", "mousemove", "200", "120",
                     "key", "0", "period", "9", "Return")
        self.wait_to_show(rough)

        # A question dims the window. Escape keeps the edits.
        self.write_scene("scene.json", shading="cel")
        self.wait_until(lambda: self.distance_from(rough) > 10)
        self.xdotool("key", "Escape")
        self.wait_to_show(rough)
        self.xdotool("key", "Escape")
        self.wait_until(lambda: self.distance_from(rough) > 10)
        self.xdotool("key", "Escape")
        self.wait_to_show(rough)
        self.assertIn("your edits are in scene-2.json", self.close_viewer("Return"))
        self.assertEqual(self.scene_file()["shading"], "cel")
        self.assertAlmostEqual(self.scene_file("scene-2.json")["materials"]["Paint"]["roughness"], 0.9, places=6)

    def test_every_kind_of_light_has_its_rows(self) -> None:
        """A row that asks for a field that does not exist says so on standard error."""
        self.open_viewer()
        self.xdotool("key", "ctrl+3")
        for step, kind in enumerate("point spot sphere disk rectangle tube frustum sun".split()):
            sky = {"sky": True, "scale": 900} if kind == "sun" else {"luminance": 150 * (step + 1)}
            self.write_scene("scene.json", environment=sky,
                             lights=[{"type": kind, "kelvin": 3000, "shadows": False}])
            self.wait_to_show(self.render(SIZE))
        self.assertEqual(self.close_viewer(), "")

    def test_the_split_shows_two_models_and_follows_a_drag(self) -> None:
        self.open_viewer()
        second = self.render(SIZE, "--shading", self.models()[1])

        def shows(picture: Picture, x: int) -> bool:
            part = (x, 230, 30, 60)
            self.assertGreater(second.crop(*part).difference(self.home.crop(*part)), 1)
            return self.screen().crop(*part).difference(picture.crop(*part)) < 0.1

        self.xdotool("key", "c", "Tab")
        self.wait_until(lambda: shows(second, 70) and shows(self.home, 140))
        self.xdotool(*"mousemove 120 120 mousedown 1 mousemove 200 120 mouseup 1".split())
        self.wait_until(lambda: shows(second, 140))
        for page in range(1, 10):
            before = self.screen()
            self.xdotool("key", f"ctrl+{page % 9 + 1}")
            self.wait_until(lambda: self.screen() != before)
        self.assertEqual(self.close_viewer(), "")


if __name__ == "__main__":
    unittest.main()
