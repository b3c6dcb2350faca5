"""`lightwarp bake` when it is stopped, and run again."""

import signal
import unittest

from long_bakes import OFTEN, LongBakeTest


class Checkpoints(LongBakeTest):
    def stop_bake(self, how: signal.Signals) -> str:
        status, messages = self.stop_part_way(lambda process: process.send_signal(how), self.program,
                                              "bake", "scene.json", "--threads=1", OFTEN)
        self.assertEqual(status, -how if how == signal.SIGKILL else 1)
        return messages

    def test_a_killed_bake_resumes(self) -> None:
        self.stop_bake(signal.SIGKILL)
        messages = self.lightwarp("bake", "scene.json", "--threads=3").stderr
        self.assertRegex(messages, r"\Alightwarp: resuming from scene.lwbake.checkpoint, .* \d+%")
        self.assertNotIn("warning", messages)
        self.assert_equals_the_unbroken_bake()

    def test_sigterm_says_how_to_resume_and_other_settings_start_afresh(self) -> None:
        self.assertRegex(self.stop_bake(signal.SIGTERM), r"bake again to resume\n.*cancelled")
        messages = self.lightwarp("bake", "scene.json", "--samples=4").stderr
        self.assertRegex(messages, "warning: scene.lwbake.checkpoint: .*ignored.*other bake settings")
        self.assertNotIn("resuming", messages)
        self.assertFalse(self.checkpoint.exists())

    def test_a_checkpoint_that_cannot_be_written_only_warns(self) -> None:
        self.checkpoint.mkdir()
        messages = self.lightwarp("bake", "scene.json", OFTEN).stderr
        self.assertEqual(messages.count("cannot write the checkpoint"), 1)
        self.checkpoint.rmdir()
        self.assert_equals_the_unbroken_bake()

    def test_a_wrong_interval_is_wrong_usage(self) -> None:
        for value in ("0", "-1", "nan", "inf", "soon"):
            self.assertIn("--checkpoint",
                          self.lightwarp("bake", "scene.json", "--checkpoint", value, status=2).stderr)


if __name__ == "__main__":
    unittest.main()
