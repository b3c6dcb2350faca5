"""Builds the installed examples against the installed package, and checks what each one draws."""

import subprocess
import time
import unittest
from collections.abc import Callable

from harness import PATIENCE_SECONDS
from installation import CMAKE, InstalledTest
from pictures import Picture, read_png, read_xwd

WIDTH, HEIGHT = 160, 90
SIZE = f"--size={WIDTH}x{HEIGHT}"


def is_ring(pixel: tuple[int, ...]) -> bool:
    return all(abs(got - wanted) <= 1 for got, wanted in zip(pixel, (25, 229, 178)))


class Examples(InstalledTest):
    def start(self, *command: str) -> "subprocess.Popen[str]":
        process = subprocess.Popen(command, cwd=self.folder, env=self.environment, text=True,
                                   stdout=subprocess.PIPE, stderr=subprocess.PIPE)
        self.addCleanup(process.communicate)
        self.addCleanup(process.terminate)
        return process

    def watch(self, name: str, arguments: list[str], check: Callable[[Picture], None]) -> None:
        """Shrinks the example's window, waits for the screen to pass the check, and presses Esc."""
        example = self.start(f"examples/{name}", *arguments)
        deadline = time.monotonic() + PATIENCE_SECONDS / 2
        # Resizing back and forth asks for new frames, and SDL may replace its first window.
        for attempt in range(100000):
            subprocess.run(["xdotool", "search", "--name", "^Lightwarp", "windowmove", "0", "0",
                            "windowsize", str(WIDTH + attempt % 2), str(HEIGHT), "sleep", "0.15"],
                           env=self.environment, capture_output=True, check=False)
            if example.poll() is not None:
                self.fail(example.communicate()[1])
            try:
                check(read_xwd(self.folder / "Xvfb_screen0"))
                break
            except AssertionError:
                if time.monotonic() > deadline:
                    raise
        self.execute("xdotool", "search", "--name", "^Lightwarp", "windowfocus", "--sync")
        self.execute("xdotool", "keydown", "Escape")
        errors = example.communicate(timeout=PATIENCE_SECONDS)[1]
        self.execute("xdotool", "keyup", "Escape")
        self.assertEqual(example.returncode, 0, errors)

    def check_plain(self, screen: Picture) -> None:
        self.assertLess(screen.difference(self.plain), 0.1)

    def check_mixed(self, screen: Picture) -> None:
        for got, wanted in zip(screen.pixel(0, HEIGHT - 1), (89, 51, 115)):
            self.assertAlmostEqual(got, wanted, delta=2, msg="the backdrop shows in place of the sky")
        # Down the middle of the ball, the ring's near side hides it and the far side is hidden.
        column = [(screen.pixel(80, y), self.plain.pixel(80, y)) for y in range(17, 73)]
        ring = [y for y, (got, _) in enumerate(column) if is_ring(got)]
        self.assertTrue(ring)
        self.assertEqual(ring, list(range(ring[0], ring[-1] + 1)))
        for y, (got, plain) in enumerate(column):
            if y not in ring:
                self.assertLessEqual(max(abs(a - b) for a, b in zip(got, plain)), 3, y)

    def check_baked(self, screen: Picture) -> None:
        red, green, _ = screen.pixel(15, 30)
        self.assertGreater(red, 1.5 * green, "the red wall")
        # The white wall faces away from the sun: under the blue sky, only a bounce makes it warm.
        red, green, _ = screen.pixel(92, 12)
        self.assertGreater(red, green + 15)

    def check_engraved(self, screen: Picture) -> None:
        ball = [screen.pixel(x, y) for x in range(65, 95) for y in range(30, 60)]
        ink = sum(red < 40 and blue > 70 for red, _, blue in ball)
        paper = sum(red > 240 and 200 < blue < 230 for red, _, blue in ball)
        self.assertGreater(min(ink, paper), 30)

    def test_each_example_draws_its_picture(self) -> None:
        self.execute(CMAKE, "-S", self.prefix / "share/doc/lightwarp/examples", "-B", "examples",
                     f"-DCMAKE_PREFIX_PATH={self.prefix}")
        self.execute(CMAKE, "--build", "examples")

        with self.subTest("headless_png"):
            self.execute("examples/headless_png", "scene.json", "example.png")
            self.lightwarp("render", "scene.json", "--size=480x270", "-o", "program.png")
            self.assertTrue(self.files()["example.png"] == self.files()["program.png"])
            self.assertEqual(read_png(self.folder / "example.png").size, (480, 270))
            done = self.execute("examples/headless_png", "missing.glb", "example.png", status=1)
            self.assertIn("missing.glb", done.stderr)

        self.plain = self.render(SIZE)
        server = self.start("Xvfb", "-displayfd", "1", "-screen", "0", f"{WIDTH}x{HEIGHT}x24",
                            "-nocursor", "-nolisten", "tcp", "-noreset", "-fbdir", str(self.folder))
        assert server.stdout is not None
        self.environment["DISPLAY"] = f":{int(server.stdout.readline())}"
        for name, arguments, check in (("window_glfw", ["scene.json"], self.check_plain),
                                       ("mixed_sdl2", ["scene.json"], self.check_mixed),
                                       ("bake_procedural", [], self.check_baked),
                                       ("plugin_linked", ["scene.json"], self.check_engraved)):
            with self.subTest(name):
                if name == "plugin_linked":
                    self.plugins.rename(self.folder / "aside")
                self.watch(name, arguments, check)


if __name__ == "__main__":
    unittest.main()
