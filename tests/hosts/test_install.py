"""An installation that has been moved, and what happens as its plugins go missing or break."""

import os
import shlex
import shutil
import unittest
from pathlib import Path

from harness import BROKEN_PLUGINS, BUILD, HostTest
from pictures import read_png

CMAKE = os.environ["LW_TEST_CMAKE"]
CONSUMER = Path(__file__).resolve().parent / "consumer"


class Installed(HostTest):
    def setUp(self) -> None:
        super().setUp()
        self.execute(CMAKE, "--install", BUILD, "--prefix", self.folder / "first")
        self.prefix = (self.folder / "first").rename(self.folder / "moved")
        self.lib = self.prefix / os.environ["LW_TEST_LIBDIR"]
        self.plugins = self.lib / "lightwarp/plugins"
        self.program = self.prefix / "bin/lightwarp"

    def assert_installed_plugins(self, paths: list[str]) -> None:
        self.assertGreaterEqual(len(paths), 3)
        self.assertEqual({Path(path).resolve().parent for path in paths}, {self.plugins})

    def test_the_program_uses_its_own_plugins_even_through_a_link(self) -> None:
        (self.folder / "link").symlink_to(self.program)
        self.program = self.folder / "link"
        self.assert_installed_plugins([look["plugin"] for look in self.looks()])
        installed = self.render()
        self.program = BUILD / "bin/lightwarp"
        self.assertEqual(installed, self.render())

    def test_a_host_builds_with_pkg_config(self) -> None:
        self.environment["PKG_CONFIG_PATH"] = str(self.lib / "pkgconfig")
        flags = self.execute("pkg-config", "--cflags", "--libs", "lightwarp").stdout
        self.execute(os.environ["CC"], CONSUMER / "host.c", "-o", "host", f"-Wl,-rpath,{self.lib}",
                     *shlex.split(f"{flags} {os.environ['CFLAGS']}"))
        self.assert_installed_plugins(self.execute("./host").stdout.splitlines())

    def test_a_host_and_a_plugin_build_with_find_package(self) -> None:
        self.execute(CMAKE, "-S", CONSUMER, "-B", "consumer", f"-DCMAKE_PREFIX_PATH={self.prefix}")
        self.execute(CMAKE, "--build", "consumer")
        self.assert_installed_plugins(self.execute("consumer/host").stdout.splitlines())
        negative = self.render("--plugin-path=consumer", "--tone-map=negative", "--ev100=30")
        self.assertEqual(negative.pixel(0, 0), (255, 255, 255))

    def test_deleting_any_one_plugin_leaves_the_rest_working(self) -> None:
        everything = self.looks()
        for file in sorted(self.plugins.iterdir()):
            with self.subTest(file.name):
                rest = [look["id"] for look in everything if Path(look["plugin"]).name != file.name]
                self.assertEqual(len(rest) == len(everything), file.stem in ("assimp", "manifest", "valve"))
                aside = file.rename(self.folder / "aside")
                try:
                    self.assertEqual([look["id"] for look in self.looks()], rest)
                    done = self.lightwarp("compare", "scene.json", "--size=64x48", "-o", "all.png")
                    self.assertEqual(done.stderr, "")
                    self.assertIsNotNone(read_png(self.folder / "all.png").find(self.render()))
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
