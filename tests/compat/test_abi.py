"""Today's headers against every release's ABI; and the check itself, against known changes."""

import functools
import re
import shutil
import tempfile
import unittest
from pathlib import Path

import abi
from releases import BUILD, CHECKOUT, output_of, releases

FOG_END = "float luminance[3]; /* cd/m^2 */\n} lw_fog_desc;"
PADDED_END = "bool skybox;\n} lw_object_desc;"
SWAP = ("float start, end;", "float end, start;")
GROW = (FOG_END, "float luminance[3]; float more;} lw_fog_desc;")


@functools.cache
def baseline(release: Path) -> str:
    """The stored one serves for its own processor and version of the format, which head the file."""
    stored, fresh = (release / "lightwarp.abi").read_text(), abi.describe(release / "include")
    return stored if stored.splitlines()[0] == fresh.splitlines()[0] else fresh


class Today(unittest.TestCase):
    def test_the_abi_only_grew(self) -> None:
        for release in releases():
            report = abi.breaks(baseline(release), CHECKOUT / "include")
            self.assertFalse(report, f"since {release.name}:\n{report}")

    def test_the_library_exports_every_release_under_its_first_name(self) -> None:
        library = BUILD / "lib/liblightwarp.so"
        self.assertIn("[liblightwarp.so.0]", output_of("readelf", "--dynamic", library))
        exported = set(output_of("nm", "--dynamic", "--defined-only", library).split())
        for release in releases():
            self.assertEqual(abi.functions(release / "include") - exported, set())

    def test_the_baselines_hold_no_path_and_no_private_type(self) -> None:
        for release in releases():
            text = (release / "lightwarp.abi").read_text()
            self.assertEqual(re.findall(r"path='([^']*)'", text), ["lightwarp.c"])
            self.assertEqual(re.findall(r"class-decl name='(?!lw_)\w+", text), [])


class TheCheck(unittest.TestCase):
    include = releases()[0] / "include"
    before = baseline(releases()[0])

    def report(self, *edits: tuple[str, str]) -> str:
        with tempfile.TemporaryDirectory() as scratch:
            changed = Path(shutil.copytree(self.include, Path(scratch, "include")))
            for old, new in edits:
                (header,) = (path for path in changed.rglob("*.h") if old in path.read_text())
                header.write_text(header.read_text().replace(old, new))
            return abi.breaks(self.before, changed)

    def test_additions_pass(self) -> None:
        self.assertEqual(self.report(
            GROW,
            (PADDED_END, "bool skybox; uint32_t : 32; bool more;} lw_object_desc;"),
            ("};\n\ntypedef struct lw_plugin {", "void (*more)(void);};\ntypedef struct lw_plugin {"),
            ("LW_ERR_CANCELLED = 11", "LW_ERR_CANCELLED = 11, LW_ERR_MORE = 12"),
            ("LW_READS_MOTION = 1U << 3U", "LW_READS_MOTION = 1U << 3U, LW_READS_MORE = 1U << 4U"),
            ("LW_API const char *lw_version(void);",
             "LW_API const char *lw_version(void);\nLW_API void lw_more(lw_scene *scene);")), "")

    def test_a_reordered_field_fails_whether_or_not_its_struct_grew(self) -> None:
        for edits in ([SWAP], [SWAP, GROW]):
            self.assertRegex(self.report(*edits), "(?s)lw_fog_desc.*start.*offset changed")

    def test_a_removed_function_fails(self) -> None:
        self.assertRegex(self.report(("LW_API const char *lw_version(void);", "")),
                         "(?s)Removed function.*lw_version")

    def test_each_other_change_is_reported(self) -> None:
        expected = {
            ("float max_roughness;", "float roughest;"): "roughest",
            ("bool own_luminance;", "bool own_luminance, in_a_hole;"): "in_a_hole",
            (PADDED_END, "bool skybox, more;} lw_object_desc;"): "more lies in .* tail padding",
            ("} lw_exposure_desc;", "void *more;} lw_exposure_desc;"): "lw_exposure_desc is now aligned",
            ("} lw_ray;", "float unsized;} lw_ray;"): "unsized",
            ("float visibility;", "uint32_t visibility;"): "float visibility' changed",
            ("lw_ev100(float aperture", "lw_ev100(double aperture"): "lw_ev100",
            ("LW_ERR_CANCELLED = 11", "LW_ERR_CANCELLED = 12"): "CANCELLED",
            ("LW_READS_MOTION = 1U << 3U", "LW_READS_MOTION = 16"): "READS_MOTION",
            ("LW_MAX_EFFECTS 16", "LW_MAX_EFFECTS 8"): "LW_MAX_EFFECTS"}
        report = self.report(*expected)
        for pattern in expected.values():
            self.assertRegex(report, pattern)


if __name__ == "__main__":
    unittest.main()
