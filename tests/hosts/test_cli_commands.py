"""What the commands produce."""

import itertools
import json
import unittest

from harness import SKY_LUMINANCE, HostTest
from pictures import Picture, read_pfm_pixel, read_png


class Render(HostTest):
    def test_the_demo_needs_no_scene(self) -> None:
        done = self.lightwarp("render", "-o", "demo.png", "--size=96x54", "--post", "none",
                              "--bake", "none")
        picture = read_png(self.folder / "demo.png")
        self.assertEqual((done.stdout, done.stderr, picture.size), ("", "", (96, 54)))
        self.assertTrue(40 < picture.mean() < 215)

    def test_the_extension_picks_the_format(self) -> None:
        for name, magic in {"a.jpg": b"\xff\xd8", "a.exr": b"\x76\x2f\x31\x01"}.items():
            self.lightwarp("render", "scene.json", "--size", "16x16", "-o", name)
            self.assertTrue((self.folder / name).read_bytes().startswith(magic))

    def test_pfm_holds_luminance_whatever_the_exposure(self) -> None:
        self.lightwarp("render", "scene.json", "--size", "16x16", "--ev100", "7", "-o", "a.pfm")
        for read, stated in zip(read_pfm_pixel(self.folder / "a.pfm", 0, 0), SKY_LUMINANCE):
            self.assertAlmostEqual(read / stated, 1, delta=0.01)

    def test_ev100_and_tone_map_give_the_closed_form(self) -> None:
        corner = self.render("--ev100", "10", "--tone-map", "linear").pixel(0, 0)
        for level, luminance in zip(corner, SKY_LUMINANCE):
            encoded = 1.055 * (luminance / (1.2 * 2**10)) ** (1 / 2.4) - 0.055
            self.assertAlmostEqual(level, 255 * encoded, delta=1.5)

    def test_post_replaces_the_chain_and_keeps_its_values(self) -> None:
        self.write_scene("post.json", post=[{"effect": "film_grain", "strength": 0.2}, "fxaa"])
        self.write_scene("bare.json")
        stated = self.render(scene="post.json")
        bare = self.render(scene="bare.json")
        self.assertNotEqual(stated, bare)
        self.assertEqual(self.render("--post", "none", scene="post.json"), bare)
        self.assertEqual(self.render("--post", "film_grain,fxaa", scene="post.json"), stated)
        self.assertNotEqual(self.render("--post", "fxaa,film_grain", scene="post.json"), stated)
        self.assertEqual(self.render("--post", "film_grain,fxaa", "--set",
                                     "film_grain.strength=0.2", scene="bare.json"), stated)

    def test_faults_in_the_chain_are_named_with_their_place(self) -> None:
        cases: list[tuple[object, int, str]] = [
            ([{"effect": "bloom", "strenght": 1}], 0, r"post\[0\].*strength"),
            (["fxaa", {"effect": "blom"}], 1, r"post\[1\]\.effect.*bloom"),
            (["fxaa", "fxaa"], 1, r"post\[1\].*twice"),
            ([{"effect": "bloom", "strength": 7}], 1, r"post\[0\]\.strength"),
            ([{"strength": 1}], 1, r"post\[0\].*effect"),
            (["bloom"] * 17, 1, "post.*at most 16"), ("bloom", 1, "post")]
        for post, status, expected in cases:
            with self.subTest(expected):
                self.write_scene("post.json", post=post)
                done = self.lightwarp("render", "post.json", "--size", "16x16", "-o", "a.png",
                                      status=status)
                self.assertRegex(done.stderr, expected)

    def test_pictures_are_multisampled_by_default(self) -> None:
        self.assertEqual(self.render(), self.render("--msaa", "4"))
        self.assertNotEqual(self.render(), self.render("--msaa", "1"))

    def test_shadows_can_be_switched_off(self) -> None:
        objects = [{"file": "ball.glb"}, {"file": "ball.glb", "position": [0, 3, 0]}]
        sun = {"type": "sun", "direction": [0, -1, 0], "lux": 8000}
        self.write_scene("shaded.json", objects=objects, lights=[sun], shading="frostbite")
        self.assertGreater(self.render("--shadows", "off", scene="shaded.json").mean(),
                           self.render(scene="shaded.json").mean() + 1)

    def test_shading_replaces_the_scenes_but_not_a_materials(self) -> None:
        self.write_scene("own.json", shading="source")
        self.write_scene("mixed.json", materials={"Paint": {"shading": "source"}})
        source, frostbite = self.render(scene="own.json"), self.render("--shading", "frostbite")
        self.assertNotEqual(source, frostbite)
        self.assertEqual(self.render("--shading", "frostbite", scene="own.json"), frostbite)
        self.assertEqual(self.render("--shading", "frostbite", scene="mixed.json"), source)

    def test_set_wins_over_a_materials_own_value(self) -> None:
        for name, mask in {"matt.json": 0, "glossy.json": 1}.items():
            self.write_scene(name, shading="tf2",
                             materials={"Paint": {"tf2": {"specular_mask": mask}}})
        glossy = self.render(scene="glossy.json")
        self.assertNotEqual(self.render(scene="matt.json"), glossy)
        self.assertEqual(self.render("--set=tf2.specular_mask=1", scene="matt.json"), glossy)


class Compare(HostTest):
    def sheet(self, *arguments: str) -> Picture:
        self.lightwarp("compare", "--size", "64x48", "-o", "sheet.png", *arguments)
        return read_png(self.folder / "sheet.png")

    def caption(self, sheet: Picture, tile: Picture) -> Picture:
        place = sheet.find(tile)
        assert place is not None, "the sheet lacks a tile"
        return sheet.crop(place[0], place[1] + 48, 64, 18)

    def test_each_model_has_a_tile_and_a_caption_of_its_own(self) -> None:
        self.write_scene("mixed.json", materials={"Paint": {"shading": "source"}})
        sheet = self.sheet("mixed.json")
        captions = [self.caption(sheet, self.render("--shading", model)) for model in self.models()]
        self.assertGreaterEqual(len(captions), 5)
        for first, second in itertools.combinations(captions, 2):
            self.assertNotEqual(first, second)

    def test_terms(self) -> None:
        sheet = self.sheet("scene.json", "--terms", "--shading", "tf2")
        for term in ("albedo", "warped_diffuse", "ambient", "diffuse_light", "view_independent",
                     "specular", "rim", "view_dependent", "silhouette"):
            self.assertIsNotNone(sheet.find(self.render("--shading", "tf2", "--term", term)), term)


class Reports(HostTest):
    def test_bench_prints_one_line_of_json(self) -> None:
        done = self.lightwarp("bench", "scene.json", "--frames=2", "--size=32x32")
        lines = done.stdout.splitlines()
        self.assertEqual(len(lines), 1)
        report = json.loads(lines[0])
        for figure in ("first_frame_ms", "frame_ms_median", "switch_ms_median", "peak_rss_mb"):
            self.assertGreater(report[figure], 0)
        self.assertEqual((report["frames"], report["instances"], report["ev100"]), (2, 1, 11))

    def test_plugins_lists_schemas_in_both_forms(self) -> None:
        looks = {look["id"]: look for look in self.looks()}
        self.assertLessEqual({"tf2", "source", "frostbite", "gooch", "cel", "linear", "neutral",
                              "aces"},
                             set(looks))
        params = {param["name"]: param for param in looks["tf2"]["params"]}
        self.assertEqual(params["lightwarp"]["type"], "texture")
        self.assertEqual(len(params["fresnel_ranges"]["default"]), 3)
        self.assertIn("rim", looks["tf2"]["terms"])
        text = self.lightwarp("plugins").stdout
        for look in looks.values():
            self.assertIn(f"  {look['id']}: ", text)
            for param in look["params"]:
                self.assertIn(f"{look['id']}.{param['name']} ", text)


if __name__ == "__main__":
    unittest.main()
