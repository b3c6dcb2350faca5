"""The choice of a device for headless work, among those that preload/mock_egl.c presents."""

import json
import unittest

from harness import BUILD, HostTest

MESA_CHOICES = ("LIBGL_ALWAYS_SOFTWARE", "GALLIUM_DRIVER", "MESA_LOADER_DRIVER_OVERRIDE",
                "DRI_PRIME")
MIXED = "software,driverless:Dusty,old:Relic 3,gpu:Rocket 4090,gpu:Second \"Wind\""


class DeviceTest(HostTest):
    def setUp(self):
        super().setUp()
        for name in MESA_CHOICES:
            self.environment.pop(name, None)

    def bench(self, *arguments):
        done = self.lightwarp("bench", "scene.json", "--size=8x8", "--frames=1", "--no-switch",
                              *arguments)
        self.warnings = done.stderr
        return json.loads(done.stdout)["renderer"]

    def devices(self):
        return json.loads(self.lightwarp("devices", "--json").stdout)["devices"]


class Mocked(DeviceTest):
    def present(self, devices):
        self.preload("mock_egl")
        self.environment["MOCK_EGL_DEVICES"] = devices

    def opened(self):
        log = self.folder / "egl.log"
        lines = log.read_text().split()
        log.unlink()
        return lines

    def test_hardware_wins_and_nothing_else_is_opened(self):
        self.present("software,gpu:Rocket,gpu:Other")
        self.assertEqual((self.bench(), self.opened(), self.warnings), ("Rocket", ["1"], ""))

    def test_hardware_that_cannot_draw_is_passed_over(self):
        self.present("software,driverless:Dusty,emulated,old:Relic,gpu:Rocket")
        self.assertEqual((self.bench(), self.warnings), ("Rocket", ""))
        self.assertEqual(self.opened(), ["1", "2", "3", "4"])

    def test_software_is_the_fallback_and_says_so_beside_a_gpu(self):
        self.present("software")
        self.assertIn("llvmpipe", self.bench())
        self.assertEqual((self.opened(), self.warnings), (["0"], ""))
        self.present("software,old:Relic")
        self.assertIn("llvmpipe", self.bench())
        self.assertRegex(self.warnings, r"in software.*device 1, Relic.*OpenGL 4\.1")
        self.bench("--device=0")
        self.assertEqual(self.warnings, "")

    def test_an_egl_that_lists_no_devices_still_draws(self):
        self.present("")
        self.assertIn("llvmpipe", self.bench())
        self.assertEqual(self.opened(), ["surfaceless"])
        self.assertEqual([(d["index"], d["default"]) for d in self.devices()], [(0, True)])
        self.assertIn("llvmpipe", self.bench("--device=0"))

    def test_mesas_variables_choose_unless_the_option_does(self):
        self.present("gpu:Rocket,software")
        for name, value, expected in (("LIBGL_ALWAYS_SOFTWARE", "1", "1"),
                                      ("LIBGL_ALWAYS_SOFTWARE", "true", "1"),
                                      ("LIBGL_ALWAYS_SOFTWARE", "0", "0"),
                                      ("GALLIUM_DRIVER", "llvmpipe", "surfaceless"),
                                      ("DRI_PRIME", "1", "surfaceless")):
            with self.subTest(f"{name}={value}"):
                self.environment[name] = value
                self.bench()
                self.bench("--device=0")
                del self.environment[name]
                self.assertEqual(self.opened(), [expected, "0"])

    def test_the_list(self):
        self.present(MIXED)
        listed = self.devices()
        self.assertIn("llvmpipe", listed[0]["name"])
        self.assertEqual([d["name"] for d in listed[1:]],
                         ["Dusty", "Relic 3", "Rocket 4090", 'Second "Wind"'])
        self.assertEqual([d["software"] for d in listed], [True, False, False, False, False])
        self.assertEqual([d["index"] for d in listed if d["default"]], [3])
        self.assertEqual([d["index"] for d in listed if d["problem"]], [1, 2])
        self.assertEqual([d["opengl"] for d in listed[1:3]], [None, "3.3.0"])
        lines = self.lightwarp("devices").stdout.splitlines()[1:]
        for line, expected in zip(lines, (r"0 +software +4\.\d +llvmpipe[^[]*",
                                          r"1 +hardware +- +Dusty  \[unusable: its driver.*",
                                          r"2 +hardware +3\.3\.0 +Relic 3  \[unusable: .*4\.1.*",
                                          r"3 +hardware +4\.\d +Rocket 4090  \[default\]",
                                          r'4 +hardware +4\.\d +Second "Wind"'), strict=True):
            self.assertRegex(line, f"^{expected}$")
        offers = self.lightwarp("--complete", "render", "--device", "").stdout.splitlines()
        self.assertEqual(offers, [f"{i}\t{listed[i]['name']}" for i in (0, 3, 4)])

    def test_by_index_or_by_a_part_of_the_name(self):
        self.present(MIXED)
        self.assertEqual((self.bench("--device=4"), self.opened()), ('Second "Wind"', ["4"]))
        self.assertEqual(self.bench("--device=wIND"), 'Second "Wind"')
        self.assertEqual(self.bench("--device=4090"), "Rocket 4090")
        self.assertIn("llvmpipe", self.bench("--device=llvm"))

    def test_a_wrong_choice_fails_and_lists_the_devices(self):
        self.present(MIXED)
        for choice, expected in (("5", 'no device "5"'), ("-1", 'no device "-1"'),
                                 ("9" * 30, "no device"), ("Voodoo", 'no device "Voodoo"'),
                                 ("1", "device 1 cannot"), ("relic", "device 2 cannot")):
            with self.subTest(choice):
                message = self.lightwarp("render", "scene.json", "-o", "out.png",
                                         f"--device={choice}", status=1).stderr
                self.assertIn(expected, message)
                self.assertRegex(message, r"(?s)0: llvmpipe.*2: Relic 3 \(unusable.*4090 \(hardw")
        self.assertFalse((self.folder / "out.png").exists())

    def test_every_command_that_draws_takes_the_option(self):
        self.lightwarp("plugin", "new", "mine", "--kind=post", "--no-compiler")
        self.present("software,gpu:Rocket,gpu:Other")
        for line in ("render scene.json -o a.png --size=8x8",
                     "compare scene.json -o a.png --size=8x8 --term=normal",
                     "reference scene.json -o a.png --size=8x8 --samples=1", "plugin check mine"):
            with self.subTest(line):
                self.lightwarp(*line.split(), "--device=2")
                self.assertEqual(set(self.opened()), {"2"})
        message = self.lightwarp("plugin", "check", "mine", "--device=7", status=1).stderr
        self.assertRegex(message, r'(?s)no device "7".*mine was not checked')
        self.assertIn("does not apply", self.lightwarp("view", "--device=0", status=2).stderr)

    def test_the_example_prefers_hardware_too(self):
        self.present("software,driverless:Dusty,gpu:Rocket")
        self.execute(BUILD / "tests/examples/headless_png", "scene.json", "out.png")
        self.assertEqual(self.opened(), ["1", "2"])


class Real(DeviceTest):
    def test_the_listed_default_is_what_draws(self):
        self.assertEqual([d["name"] for d in self.devices() if d["default"]], [self.bench()])

    def test_zink_when_asked_for(self):
        self.environment |= {"GALLIUM_DRIVER": "zink", "LIBGL_ALWAYS_SOFTWARE": "1",
                             "XDG_RUNTIME_DIR": str(self.folder)}
        # Mesa's software Vulkan leaks a few bytes of its own.
        (self.folder / "leaks").write_text("leak:libvulkan_lvp\n")
        self.environment["LSAN_OPTIONS"] = f"suppressions={self.folder}/leaks:print_suppressions=0"
        self.assertRegex(self.bench(), "^zink")

    def test_no_usable_device_says_what_to_install(self):
        self.environment["MESA_GL_VERSION_OVERRIDE"] = "3.3"
        self.environment["LIBGL_ALWAYS_SOFTWARE"] = "1"
        done = self.lightwarp("devices", status=1)
        self.assertRegex(done.stdout, r"software +3\.3 +llvmpipe.*unusable")
        self.assertIn("libegl-mesa0", done.stderr)


if __name__ == "__main__":
    unittest.main()
