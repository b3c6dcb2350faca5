"""What the tests of the installed package share."""

import os
import shlex
from pathlib import Path

from harness import BUILD, HostTest

CMAKE = os.environ["LW_TEST_CMAKE"]
HERE = Path(__file__).resolve().parent
CHECKOUT = HERE.parents[1]
CONSUMER = HERE / "consumer"


class InstalledTest(HostTest):
    """Installs the build, and moves the installation."""

    def setUp(self) -> None:
        super().setUp()
        self.execute(CMAKE, "--install", BUILD, "--prefix", self.folder / "first")
        self.use((self.folder / "first").rename(self.folder / "moved"))

    def use(self, prefix: Path) -> None:
        self.prefix = prefix
        self.lib = prefix / os.environ["LW_TEST_LIBDIR"]
        self.plugins = self.lib / "lightwarp/plugins"
        self.program = prefix / "bin/lightwarp"
        self.environment["PKG_CONFIG_PATH"] = str(self.lib / "pkgconfig")

    def flags(self, *arguments: str) -> list[str]:
        return shlex.split(self.execute("pkg-config", *arguments).stdout)

    def link_flags(self, static: bool) -> list[str]:
        if not static:
            return [*self.flags("--libs", "lightwarp"), f"-Wl,-rpath,{self.lib}"]
        return ["-l:liblightwarp.a", "-Wl,--as-needed", *self.flags("--static", "--libs", "lightwarp")]

    def cc(self, *arguments: str | Path) -> None:
        self.execute(os.environ["CC"], *self.flags("--cflags", "lightwarp"), *arguments,
                     *shlex.split(os.environ["CFLAGS"]))

    def assert_installed_plugins(self, paths: list[str]) -> None:
        self.assertGreaterEqual(len(paths), 3)
        self.assertEqual({Path(path).resolve().parent for path in paths}, {self.plugins})
