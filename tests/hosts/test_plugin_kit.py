"""A stranger's plugins: made, built, checked and drawn with, from an installation alone."""

import json
import os
import re
import subprocess
import sys
import unittest
from pathlib import Path

from harness import BROKEN_PLUGINS, BUILD, HostTest
from pictures import read_png

CMAKE = os.environ["LW_TEST_CMAKE"]
ROOT = Path(__file__).resolve().parents[2]
TUTORIAL = ROOT / "docs/tutorial.md"
PLUGINS = BUILD / "lib/lightwarp/plugins"


class Kit(HostTest):
    def install(self) -> None:
        self.execute(CMAKE, "--install", BUILD, "--prefix", self.folder / "prefix")
        self.program = self.folder / "prefix/bin/lightwarp"

    def build(self, name: str) -> None:
        self.execute(CMAKE, "-S", name, "-B", f"{name}/build")
        self.execute(CMAKE, "--build", f"{name}/build")

    def edit(self, path: str, old: str, new: str) -> None:
        text = (self.folder / path).read_text()
        self.assertIn(old, text)
        (self.folder / path).write_text(text.replace(old, new))

    def check(self, *arguments: str | Path, status: int = 0) -> str:
        done = self.lightwarp("plugin", "check", *arguments, status=status)
        return done.stdout + done.stderr

    def test_each_kind_is_made_built_checked_and_drawn(self) -> None:
        self.install()
        plain = self.render()
        for kind in ("shading", "post"):
            self.lightwarp("plugin", "new", f"my-{kind}", "--kind", kind)
            self.build(f"my-{kind}")
            self.assertRegex(self.check(f"my-{kind}/build/my-{kind}.so"), r"cost x\d")
            compiled = self.render("--plugin-path", f"my-{kind}/build", f"--{kind}", f"my_{kind}")
            self.assertGreater(compiled.difference(plain), 0.5)

            self.lightwarp("plugin", "new", f"text_{kind}", "--kind", kind, "--no-compiler")
            self.assertEqual(self.render("--plugin-path", f"text_{kind}", f"--{kind}", f"text_{kind}"), compiled)

        self.edit("my-post/my_post.glsl", "return color *", "return 0.0 *")
        unbuilt = self.render("--plugin-path=my-post/build", "--post=my_post")
        self.assertEqual(unbuilt.pixel(32, 24), (0, 0, 0))

    def test_the_parameter_tables_are_those_of_the_schemas(self) -> None:
        tables = subprocess.run([sys.executable, ROOT / "scripts/parameter_tables.py"], check=True,
                                input=self.lightwarp("plugins", "--json").stdout, text=True,
                                capture_output=True).stdout
        self.assertEqual((ROOT / "docs/parameters.md").read_text(), tables,
                         "docs/parameters.md is out of date; its first lines say how to make it")

    def test_a_crash_and_an_exit_are_reports(self) -> None:
        self.lightwarp("plugin", "new", "mine")
        self.edit("mine/mine.c", "#include <lightwarp/plugin.h>",
                  "#include <lightwarp/plugin.h>\n#include <signal.h>\n#include <stdlib.h>")
        self.edit("mine/mine.c", "(void)state;",
                  '(void)state;\n    if (!atoi(getenv("FAULT"))) exit(0);\n    raise(atoi(getenv("FAULT")));')
        self.build("mine")
        for fault, report in ((6, "crashes"), (14, "hangs"), (0, "ended the process")):
            self.environment["FAULT"] = str(fault)
            self.assertIn(report, self.check("mine/build/mine.so", status=1))

    def test_ordinary_mistakes_are_named(self) -> None:
        self.assertIn("ABI version 999", self.check(BROKEN_PLUGINS / "future_abi/future_abi.so", status=1))
        mistakes = [("mine.glsl", "p_tint", "p_tnit", r"mine\.glsl:24\b"),
                    ("mine.glsl", "shade.direct += l.color", "if (l.shape == LW_SHAPE_SUN) shade.direct += l.color",
                     "with and without point light"),
                    ("mine.glsl", "return s.base_color *", "return log(s.normal) *", "NaN"),
                    ("plugin.json", '"default": 1,', '"default": 99,', "falloff"),
                    ("plugin.json", '"color"', '"colour"', r"params\[1\]\.type: expected one of"),
                    ("plugin.json", '"My own look.",', '"My own look."', "line 5"),
                    ("plugin.json", '"mine.glsl"', '"lost.glsl"', r"lost\.glsl")]
        for number, (file, old, new, report) in enumerate(mistakes):
            with self.subTest(report):
                (self.folder / str(number)).mkdir()
                self.lightwarp("plugin", "new", f"{number}/mine", "--no-compiler")
                self.edit(f"{number}/mine/{file}", old, new)
                self.assertRegex(self.check(f"{number}/mine", status=1), report)

    def test_new_refuses_a_bad_name_and_an_existing_folder(self) -> None:
        for name in ("Toon", "3d", "a__b", 'a"b'):
            self.lightwarp("plugin", "new", name, status=2)
        self.lightwarp("plugin", "new", "mine")
        (self.folder / "mine/mine.c").write_text("my work")
        self.lightwarp("plugin", "new", "mine", status=1)
        self.assertEqual((self.folder / "mine/mine.c").read_text(), "my work")

    def write_tutorial(self) -> None:
        (self.folder / "toon").mkdir()
        blocks = dict(re.findall(r"```(json|glsl)\n(.*?)```", TUTORIAL.read_text(), re.DOTALL))
        (self.folder / "toon/plugin.json").write_text(blocks["json"], encoding="utf-16")
        (self.folder / "toon/toon.glsl").write_text(blocks["glsl"])

    def test_the_tutorial_sums_three_lights_into_two_tones(self) -> None:
        self.write_tutorial()
        self.check("toon", "-o", "sheet.png")
        self.assertGreater(read_png(self.folder / "sheet.png").width, 700)
        suns = [{"type": "sun", "direction": way, "lux": 2000, "shadows": False}
                for way in ([-1, -1, -1], [0.2, -1, -0.5], [-1, 0.3, -0.4])]
        self.write_scene("three.json", lights=suns, environment={"luminance": [0, 0, 0]})
        picture = self.render("--plugin-path=toon", "--shading=toon", "--msaa=1", "--set=toon.rim=0",
                              "--set=toon.softness=0", scene="three.json")
        reds = sorted({picture.pixel(x, y)[0] for x in range(64) for y in range(48)} - {0})
        gaps = [b - a for a, b in zip(reds, reds[1:]) if b - a > 1]  # dither moves a level by one
        self.assertEqual(len(gaps), 1, reds)

    def test_the_four_terms_of_light_sum_to_the_picture(self) -> None:
        self.lightwarp("plugin", "new", "parts", "--no-compiler")
        terms = ["diffuse", "specular", "indirect_diffuse", "indirect_specular"]
        (self.folder / "parts/plugin.json").write_text(json.dumps({"id": "parts", "glsl": "parts.glsl", "terms": terms}))
        (self.folder / "parts/parts.glsl").write_text("""
            struct Shade { vec3 part[4]; };
            Shade surface(inout LwSurface s) { return Shade(vec3[4](vec3(0), vec3(0), vec3(0), vec3(0))); }
            void light(LwSurface s, LwLight l, inout Shade shade) {
                shade.part[0] += s.base_color * l.color * lw_saturate(dot(s.normal, l.direction));
                shade.part[1] += l.color * pow(lw_saturate(dot(reflect(-s.view, s.normal), l.direction)), 9.0);
            }
            void indirect(LwSurface s, inout Shade shade) {
                shade.part[2] = s.base_color * lw_irradiance(s, s.normal);
                shade.part[3] = 0.1 * lw_reflection(s, reflect(-s.view, s.normal), s.roughness);
            }
            vec3 finish(LwSurface s, Shade shade) {
                vec3 sum = vec3(0.0);
                for (int i = 0; i < 4; i++) if (lw_term == 0 || lw_term == i + 1) sum += shade.part[i];
                return sum;
            }""")

        def centre(*arguments: str) -> float:
            self.lightwarp("render", "scene.json", "-o", "out.pfm", "--size=9x9", "--plugin-path=parts",
                           "--shading=parts", *arguments)
            return memoryview((self.folder / "out.pfm").read_bytes()[-9 * 9 * 12:]).cast("f")[40 * 3]

        parts = [centre("--term", term) for term in terms]
        self.assertGreater(min(parts), 0)
        self.assertAlmostEqual(sum(parts) / centre(), 1, places=4)

    def test_every_plugin_that_ships_passes(self) -> None:
        for plugin in sorted(PLUGINS.glob("*.so")):
            with self.subTest(plugin.name):
                self.assertNotIn("warning", self.check(plugin))


if __name__ == "__main__":
    unittest.main()
