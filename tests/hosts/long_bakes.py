"""A bake that lasts long enough to be stopped part of the way."""

import subprocess
import time
from collections.abc import Callable
from pathlib import Path

from harness import PATIENCE_SECONDS, HostTest

OFTEN = "--checkpoint=0.001"
ATTEMPTS = 10


class LongBakeTest(HostTest):
    unbroken = b""

    def setUp(self) -> None:
        super().setUp()
        self.write_scene(
            "scene.json", bake={"luxel_size": 0.2, "samples": 128, "volume_spacing": [3, 3, 3]},
            objects=[{"file": "ball.glb"}, {"file": "ball.glb", "position": [0, -2.8, 0], "scale": 2}],
            lights=[{"type": "point", "position": [2, 2, 0], "lumens": 9000, "mode": "baked"}],
            probes=[{"position": [2, 0, 0]}])
        self.bake_file = self.folder / "scene.lwbake"
        self.checkpoint = self.folder / "scene.lwbake.checkpoint"

    def assert_equals_the_unbroken_bake(self) -> None:
        if not LongBakeTest.unbroken:
            self.lightwarp("bake", "scene.json", "-o", "unbroken", "--checkpoint=off")
            LongBakeTest.unbroken = (self.folder / "unbroken").read_bytes()
        self.assertTrue(self.bake_file.read_bytes() == self.unbroken, "the bakes differ")
        self.assertEqual([path.name for path in self.folder.glob("scene.lwbake?*")], [])

    def stop_part_way(self, stop: Callable[[subprocess.Popen[str]], None],
                      *command: str | Path) -> tuple[int, str]:
        """Calls `stop` once there is a checkpoint, and gives the status and the messages.

        On a busy machine the bake may finish first, which proves nothing; it is then run again.
        """
        for _ in range(ATTEMPTS):
            with subprocess.Popen(command, cwd=self.folder, env=self.environment, text=True,
                                  stdout=subprocess.PIPE, stderr=subprocess.PIPE) as process:
                try:
                    deadline = time.monotonic() + PATIENCE_SECONDS
                    while not self.checkpoint.exists() and process.poll() is None:
                        self.assertLess(time.monotonic(), deadline)
                        time.sleep(0.001)
                    if process.poll() is None:
                        stop(process)
                    messages = process.communicate(timeout=PATIENCE_SECONDS)[1]
                finally:
                    process.terminate()
            if not self.bake_file.exists():
                self.assertTrue(self.checkpoint.exists(), messages)
                return process.returncode, messages
            self.bake_file.unlink()
            self.checkpoint.unlink(missing_ok=True)
        self.fail("the bake always finished before it could be stopped")
