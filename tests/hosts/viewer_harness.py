"""Runs the viewer on a virtual display of its own."""

import signal
import subprocess
import time
from collections.abc import Callable
from pathlib import Path

from harness import PATIENCE_SECONDS, HostTest
from pictures import Picture, read_xwd

WIDTH, HEIGHT = 320, 180
PANEL_WIDTH = 360
SIZE = f"--size={WIDTH}x{HEIGHT}"


class ViewerTest(HostTest):
    size = (WIDTH, HEIGHT)
    screen_size = "760x240"

    def start(self, *command: str | Path) -> "subprocess.Popen[str]":
        with open(self.folder / f"{Path(command[0]).name}.log", "w") as log:
            process = subprocess.Popen(command, cwd=self.folder, env=self.environment, text=True,
                                       stdout=subprocess.PIPE, stderr=log)
        self.addCleanup(process.communicate)
        self.addCleanup(process.terminate)
        return process

    def open_viewer(self, *arguments: str | Path) -> None:
        if "DISPLAY" not in self.environment:
            self.start_display()
        size = "--size={}x{}".format(*self.size)
        self.viewer = self.start(self.program, "view", "scene.json", size, *arguments)
        self.window = self.xdotool("search", "--sync", "--name", "scene.json - .* - Lightwarp")
        self.xdotool("windowmove", self.window, "0", "0", "windowfocus", "--sync", self.window,
                     "mousemove", "200", "120")
        self.home = self.render(size)
        self.wait_to_show(self.home)

    def start_display(self) -> None:
        server = self.start("Xvfb", "-displayfd", "1", "-screen", "0", f"{self.screen_size}x24",
                            "-nocursor", "-nolisten", "tcp", "-noreset", "-fbdir", self.folder)
        assert server.stdout is not None
        self.environment["DISPLAY"] = f":{int(server.stdout.readline())}"

    def close_viewer(self, *answer: str) -> str:
        self.xdotool("key", "Escape", *answer)
        self.assertEqual(self.viewer.wait(PATIENCE_SECONDS), 0, self.errors())
        return self.errors()

    def errors(self) -> str:
        return (self.folder / "lightwarp.log").read_text()

    def press_at_once(self, *keys: str) -> None:
        """With no frame between them."""
        self.viewer.send_signal(signal.SIGSTOP)
        try:
            self.xdotool("key", *keys)
        finally:
            self.viewer.send_signal(signal.SIGCONT)

    def xdotool(self, *arguments: str) -> str:
        return self.execute("xdotool", *arguments).stdout.strip()

    def screen(self) -> Picture:
        return read_xwd(self.folder / "Xvfb_screen0")

    def wait_until(self, condition: Callable[[], bool]) -> None:
        deadline = time.monotonic() + PATIENCE_SECONDS / 2
        while not condition():
            self.assertIsNone(self.viewer.poll(), "the viewer has quit")
            self.assertLess(time.monotonic(), deadline, "the viewer did not get there")
            time.sleep(0.05)

    def distance_from(self, picture: Picture) -> float:
        below = (0, 90, picture.width, picture.size[1] - 90)
        return self.screen().crop(*below).difference(picture.crop(*below))

    def wait_to_show(self, picture: Picture) -> None:
        self.wait_until(lambda: self.distance_from(picture) < 0.1)

    def is_asleep(self) -> bool:
        """It only looks at its files: half a second passes in at most one tick of processor time."""
        def ticks() -> int:
            return sum(map(int, Path(f"/proc/{self.viewer.pid}/stat").read_text().split()[13:15]))

        before = ticks()
        time.sleep(0.5)
        return ticks() - before <= 1
