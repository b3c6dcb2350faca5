"""Help, wrong usage, bad input, and what a failure leaves behind."""

import re
import subprocess
import unittest
from pathlib import Path

from harness import HostTest, ball_glb

COMMANDS = ["view", "render", "compare", "bake", "export-mitsuba", "bench", "devices", "lut",
            "plugins"]
MANUAL = Path(__file__).resolve().parents[2] / "docs/command-line.md"


class Usage(HostTest):
    def test_help_and_the_manual_cover_every_command_and_option(self) -> None:
        overview, manual = self.lightwarp("--help").stdout, MANUAL.read_text()
        for command in COMMANDS:
            self.assertIn(f"  {command} ", overview)
            text = self.lightwarp(command, "--help").stdout
            self.assertIn(f"Usage: lightwarp {command}", text)
            self.assertEqual(text, self.lightwarp("help", command).stdout)
            for option in re.findall(r"--[a-z0-9-]+", text):
                self.assertIn(option, manual)

    def test_version(self) -> None:
        self.assertRegex(self.lightwarp("--version").stdout, r"^lightwarp \d+\.\d+\.\d+\n$")

    def test_wrong_usage_is_status_2_and_names_the_fault(self) -> None:
        cases = {"": "Usage", "paint": "paint", "render": "-o FILE", "render -o": "--output",
                 "render -o a.gif": ".png", "compare -o a.exr": ".png", "plugins extra": "extra",
                 "export-mitsuba": "-o DIR is required", "plugin new": "NAME is required",
                 "plugin": "'plugin new'", "hero.glb": "lightwarp view hero.glb",
                 "render a b -o a.png": '"b"', "plugins --json=1": "no value",
                 "plugins --size 4x4": "does not apply", "view --colour": "--colour",
                 "compare -o a.png --terms --term rim": "not both",
                 "bake a.json --samples=65537": "a count from 1 to 65536, not",
                 "view --ev100=-50.5": "a number from -50 to 50, not",
                 "view --shading --msaa 2": "--shading expects"}
        bad_values = {"--size": ["0x4", "4", "4x", "4x4x4", "-4x4", "99999x4"],
                      "--msaa": ["0", "two", "4294967297"], "--frames": ["0", "1.5"],
                      "--post": ["bloom,", ",bloom", "a,,b", ",".join("a" * 17)],
                      "--shadows": ["maybe"], "--ev100": ["nan", "1e9", "3,5", ""],
                      "--set": ["tf2", "tf2.rim", "tf2=1.5", ".a=1", "a.=1", "a.b="]}
        cases |= {f"bench {option}={value}": option
                  for option, values in bad_values.items() for value in values}
        for line, expected in cases.items():
            with self.subTest(line):
                done = self.lightwarp(*line.split(), status=2)
                self.assertIn(expected, done.stderr)
                self.assertEqual(done.stdout, "")


class Failures(HostTest):
    def fails(self, *arguments: str) -> str:
        """Expects status 1 and no file touched; returns the message."""
        (self.folder / "out.png").write_text("an earlier picture")
        before = self.files()
        message = self.lightwarp(*arguments, status=1).stderr
        self.assertEqual(self.files(), before)
        return message

    def test_a_missing_file_is_named_by_every_command(self) -> None:
        for line in ("render -o out.png", "compare -o new.png", "bench", "view"):
            self.assertIn("absent.glb", self.fails(*line.split(), "absent.glb"))

    def test_cut_and_malformed_files_are_named_with_the_place(self) -> None:
        model = ball_glb()
        cases = {"empty.glb": (b"", ""), "header.glb": (model[:10], ""),
                 "cut.glb": (model[:-100], ""), "noise.gltf": (bytes(range(256)), ""),
                 "count.glb": (model.replace(b'"count": 325', b'"count": 999'), r"accessors\[0\]"),
                 "syntax.json": (b'{"lightwarp": 1,\n\n"lights": [}', "line 3, column 12"),
                 "type.json": (b'{"lightwarp": 1, "lights": [{"type": 7}]}', r"lights\[0\]")}
        for name, (content, place) in cases.items():
            with self.subTest(name):
                (self.folder / name).write_bytes(content)
                self.assertRegex(self.fails("render", name, "-o", "out.png"), f"{name}.*{place}")

    def test_unknown_names_and_bad_values(self) -> None:
        cases = {"--shading=oil": "oil", "--tone-map=sepia": "sepia", "--term=glow": "glow",
                 "--set=tf2.rim_exponnt=2": "rim_exponent", "--set=oil.gloss=1": "oil",
                 "--set=tf2.rim_exponent=high": "rim_exponent", "--post=blur": "blur"}
        for option, expected in cases.items():
            with self.subTest(option):
                self.assertIn(expected, self.fails("render", "scene.json", "-o", "out.png", option))

    def test_the_output_is_checked_before_the_scene_is_read(self) -> None:
        (self.folder / "folder.png").mkdir()
        for command in ("render", "compare"):
            for output in ("nowhere/a.png", "folder.png", "ball.glb/a.png"):
                self.assertIn(output, self.fails(command, "absent.glb", "-o", output))

    def test_no_display_points_to_the_commands_that_need_none(self) -> None:
        self.environment["XDG_RUNTIME_DIR"] = str(self.folder)
        self.assertIn("lightwarp render", self.fails("view", "scene.json"))

    def test_no_gl_says_what_to_install(self) -> None:
        self.environment["__EGL_VENDOR_LIBRARY_FILENAMES"] = str(self.folder / "none.json")
        self.assertIn("libegl-mesa0", self.fails("render", "scene.json", "-o", "out.png"))
        self.assertIn("tf2", self.models())

    def test_a_full_standard_output_is_a_failure(self) -> None:
        with open("/dev/full", "wb") as full:
            done = subprocess.run([self.program, "plugins"], stdout=full, stderr=subprocess.PIPE,
                                  text=True, check=False)
        self.assertEqual(done.returncode, 1)
        self.assertIn("standard output", done.stderr)


if __name__ == "__main__":
    unittest.main()
