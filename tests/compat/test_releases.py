"""Every release's host, plugin, scene files, bake and command lines, with today's build."""

import tempfile
import unittest
from pathlib import Path

from releases import BAKE, BAKED_SCENE, bake_chunks, contents, releases, run_host, vocabulary


class Releases(unittest.TestCase):
    maxDiff = None

    def setUp(self) -> None:
        self.assertTrue(releases())

    def test_the_host_draws_with_the_plugin(self) -> None:
        for release in releases():
            run_host(release, "draw", BAKED_SCENE, BAKE)

    def test_the_files_open_whole_and_the_bake_is_current_with_any_libm(self) -> None:
        for release in releases():
            for host in ("host", "host_rebuilt"):
                with self.subTest(release=release.name, host=host):
                    self.assertEqual(contents(release, host),
                                     (release / "contents.txt").read_text().splitlines())

    def test_no_byte_of_the_bake_is_lost(self) -> None:
        for release in releases():
            with tempfile.TemporaryDirectory() as scratch:
                run_host(release, "describe", BAKED_SCENE, BAKE, Path(scratch, "copy"))
                copy = bake_chunks(Path(scratch, "copy"))
            for tag, data in bake_chunks(release / "scenes" / BAKE).items():
                self.assertTrue(copy[tag].startswith(data), f"{release.name}: {tag!r} differs")

    def test_all_that_a_script_could_name_is_still_there(self) -> None:
        known = set(vocabulary())
        for release in releases():
            lines = (release / "vocabulary.txt").read_text().splitlines()
            self.assertEqual([line for line in lines if line not in known], [], release.name)


if __name__ == "__main__":
    unittest.main()
