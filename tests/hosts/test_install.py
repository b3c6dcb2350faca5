"""An installation that has been moved, and what happens as its plugins go missing or break."""

import shutil
import unittest
from pathlib import Path

from harness import BROKEN_PLUGINS, BUILD
from installation import CMAKE, CONSUMER, InstalledTest
from pictures import read_png


class Installed(InstalledTest):
    def test_the_program_uses_its_own_plugins_even_through_a_link(self) -> None:
        (self.folder / "link").symlink_to(self.program)
        self.program = self.folder / "link"
        self.assert_installed_plugins([look["plugin"] for look in self.looks()])
        installed = self.render()
        self.program = BUILD / "bin/lightwarp"
        self.assertEqual(installed, self.render())

    def test_a_host_builds_with_pkg_config(self) -> None:
        for static in (False, True):
            self.cc(CONSUMER / "host.c", "-o", "host", *self.link_flags(static))
            self.assertEqual("liblightwarp.so.0" in self.execute("readelf", "-d", "host").stdout, not static)
            self.assert_installed_plugins(self.execute("./host").stdout.splitlines())

    def test_a_static_host_takes_plugins_beside_itself_and_never_from_the_current_folder(self) -> None:
        (self.folder / "app").mkdir()
        self.cc(CONSUMER / "host.c", "-o", "app/host", *self.link_flags(static=True))
        shutil.copytree(self.plugins, self.folder / "lightwarp/plugins")
        self.environment["LD_LIBRARY_PATH"] = ".:"
        self.assert_installed_plugins(self.execute("app/host").stdout.splitlines())
        self.plugins = (self.folder / "lightwarp").rename(self.folder / "app/lightwarp") / "plugins"
        self.assert_installed_plugins(self.execute("app/host").stdout.splitlines())

    def test_a_host_and_a_plugin_build_with_find_package(self) -> None:
        self.execute(CMAKE, "-S", CONSUMER, "-B", "consumer", f"-DCMAKE_PREFIX_PATH={self.prefix}")
        self.execute(CMAKE, "--build", "consumer")
        for host in ("consumer/host", "consumer/static_host"):
            self.assert_installed_plugins(self.execute(host).stdout.splitlines())
        negative = self.render("--plugin-path=consumer", "--tone-map=negative", "--ev100=30")
        self.assertEqual(negative.pixel(0, 0), (255, 255, 255))

    def test_deleting_any_one_plugin_leaves_the_rest_working(self) -> None:
        everything = self.looks()
        pictures = {}  # by the default shading model and tone map
        for file in sorted(self.plugins.iterdir()):
            with self.subTest(file.name):
                rest = [look["id"] for look in everything if Path(look["plugin"]).name != file.name]
                self.assertEqual(len(rest) == len(everything), file.stem in ("assimp", "manifest", "valve"))
                aside = file.rename(self.folder / "aside")
                try:
                    looks = self.looks()
                    self.assertEqual([look["id"] for look in looks], rest)
                    defaults = tuple({look["kind"]: look["id"] for look in reversed(looks)
                                      if look["kind"] != "effect"}.values())
                    if defaults not in pictures:
                        pictures[defaults] = self.render()
                    done = self.lightwarp("compare", "scene.json", "--size=64x48", "-o", "all.png")
                    self.assertEqual(done.stderr, "")
                    self.assertIsNotNone(read_png(self.folder / "all.png").find(pictures[defaults]))
                finally:
                    aside.rename(file)

    def test_with_no_plugins_drawing_is_a_clear_failure(self) -> None:
        shutil.rmtree(self.plugins)
        self.assertEqual(self.looks(), [])
        for command in ("render", "compare"):
            done = self.lightwarp(command, "scene.json", "-o", "out.png", status=1)
            self.assertIn("shading model", done.stderr)

    def test_a_broken_plugin_is_skipped_with_its_reason(self) -> None:
        models, picture = self.models(), self.render()
        whole = (self.plugins / "tf2.so").read_bytes()
        (self.plugins / "text.so").write_text("not a library")
        (self.plugins / "cut.so").write_bytes(whole[:len(whole) // 4])
        shutil.copy(BROKEN_PLUGINS / "future_abi/future_abi.so", self.plugins)
        warnings = self.lightwarp("plugins").stderr
        for expected in (r"text\.so.+", r"cut\.so.+", r"future_abi\.so.*999"):
            self.assertRegex(warnings, expected)
        self.assertEqual((self.models(), self.render()), (models, picture))

    def test_glsl_that_does_not_compile_spoils_only_its_own_model(self) -> None:
        shutil.copy(BROKEN_PLUGINS / "bad_glsl/bad_glsl.so", self.plugins)
        common = ("scene.json", "--size", "64x48")
        done = self.lightwarp("render", *common, "-o", "out.png", "--shading", "broken", status=1)
        self.assertIn("broken.glsl:2", done.stderr)
        self.assertIn("broken.glsl:2", self.lightwarp("bench", *common, "--frames", "1").stderr)
        self.assertIn("broken.glsl:2", self.lightwarp("compare", *common, "-o", "sheet.png").stderr)
        self.assertIsNotNone(read_png(self.folder / "sheet.png").find(self.render()))


if __name__ == "__main__":
    unittest.main()
