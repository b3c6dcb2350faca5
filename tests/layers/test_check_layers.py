"""scripts/check_layers.py passes a sound tree, and each of its rules can fail."""

import subprocess
import sys
import tempfile
import unittest
from pathlib import Path

SCRIPT = Path(__file__).resolve().parents[2] / "scripts/check_layers.py"

SOUND = {
    "core/base/os.h": "#include <stdint.h>",
    "core/base/os/files.c": '#include <unistd.h>\n#include "base/os.h"\n#include "private.h"',
    "core/base/os/private.h": "#include <sys/stat.h>",
    "core/scene/scene.h": '#include "base/os.h"\n/* glTF has\nGL_REPEAT */ char *a = "GLuint";',
    "core/scene/pool_private.h": "",
    "core/formats/gltf/gltf.h": '#include "scene/scene.h"',
    "core/formats/scene/read/read.h": '#include "formats/gltf/gltf.h"',
    "core/formats/scene/keys.h": "",
    "core/bake/trace/rays.h": "#include <embree4/rtcore.h>",
    "core/bake/baker.h": '#include "bake/trace/rays.h"',
    "core/gpu/gpu.h": "#include <glad/gl.h>\nGLuint name = GL_NONE;",
    "core/render/frame.h": '#include "gpu/gpu.h"\n#include "scene/scene.h"',
    "hosts/common/canvas.h": "#include <glad/gl.h>\n#include <unistd.h>\nGLuint name;",
    "hosts/cli/main.h": '#include <lightwarp/lightwarp.h>\n#include "common/canvas.h"',
    "plugins/cel/cel.c": '#include "cel.glsl.h"',
}


def check(added: dict[str, str]) -> tuple[int, list[str]]:
    with tempfile.TemporaryDirectory() as root:
        for name, text in (SOUND | added).items():
            Path(root, name).parent.mkdir(parents=True, exist_ok=True)
            Path(root, name).write_text(text)
        run = subprocess.run([sys.executable, SCRIPT, root], capture_output=True, text=True)
    return run.returncode, run.stdout.splitlines()


class Layers(unittest.TestCase):
    def expect(self, file: str, text: str, complaint: str) -> None:
        with self.subTest(file=file, text=text):
            status, lines = check({file: text})
            self.assertEqual(status, 1)
            self.assertTrue(any(file in line and complaint in line for line in lines), lines)

    def test_a_sound_tree_passes(self) -> None:
        self.assertEqual(check({}), (0, []))

    def test_a_breach_is_given_with_its_line(self) -> None:
        self.assertEqual(check({"core/scene/a.c": "/*\n*/\nGLenum mode;"}),
                         (1, ["core/scene/a.c:3: names GLenum, but only core/gpu may"]))

    def test_nothing_includes_upward(self) -> None:
        self.expect("core/base/a.c", '#include "scene/scene.h"', "nothing of core/scene")
        self.expect("core/base/a.c", '#include "../scene/scene.h"', "nothing of core/scene")
        self.expect("core/gpu/a.c", "#  include <scene/scene.h>", "nothing of core/scene")
        self.expect("core/render/a.c", '#include "bake/baker.h"', "nothing of core/bake")
        self.expect("core/render/a.c", '#include "formats/gltf/gltf.h"', "nothing of core/formats")
        self.expect("core/bake/a.c", '#include "render/frame.h"', "nothing of core/render")
        self.expect("core/render/a.c", '#include "common/canvas.h"', "nothing of hosts")
        self.expect("core/audio/a.c", "", "none of the layers")

    def test_hosts_and_plugins_stay_out_of_the_core(self) -> None:
        self.expect("hosts/cli/a.cpp", '#include "base/os.h"', "nothing of core")
        self.expect("plugins/cel/a.c", '#include "../../core/base/os.h"', "nothing of core")

    def test_folders_form_no_cycle(self) -> None:
        self.expect("hosts/common/a.c", '#include "cli/main.h"', "cycle")
        self.expect("core/bake/trace/a.c", '#include "bake/baker.h"', "cycle")
        self.expect("core/formats/gltf/a.c", '#include "formats/scene/keys.h"', "cycle")

    def test_private_headers_stay_in_their_folder(self) -> None:
        self.expect("core/base/a.c", '#include "base/os/private.h"', "private to core/base/os")
        self.expect("core/render/a.c", '#include "scene/pool_private.h"', "private to core/scene")

    def test_only_the_gpu_layer_knows_gl(self) -> None:
        for text in ("#include <glad/gl.h>", "glClear(0);", "gl->Clear(0);", "f(GL_RGBA8);",
                     "GLuint name;", "GladGLContext *table;"):
            self.expect("core/render/a.c", text, "only core/gpu")

    def test_embree_and_the_system_have_one_folder_each(self) -> None:
        self.expect("core/scene/a.c", "#include <embree3/rtcore.h>", "only core/bake")
        self.expect("core/base/a.c", "#include <pthread.h>", "only core/base/os")
        self.expect("core/bake/a.c", "#include <windows.h>", "only core/base/os")

    def test_folders_stay_small(self) -> None:
        for folder in ("core/lighting", "hosts/viewer", "shaders"):
            self.assertEqual(check({f"{folder}/{i}.h": "" for i in range(30)}), (0, []))
            status, lines = check({f"{folder}/{i}.glsl": "" for i in range(40)})
            self.assertEqual(status, 1)
            self.assertIn(f"{folder}: has 40 files", lines[0])


if __name__ == "__main__":
    unittest.main()
