"""The libraries, the headers, the packages, and Lightwarp inside another project.

What needs a second build or root is in scripts/check-packages.
"""

import json
import os
import re
import tarfile
import unittest
from pathlib import Path

from harness import BUILD, HostTest
from installation import CHECKOUT, CMAKE, CONSUMER, HERE, InstalledTest


class Packages(InstalledTest):
    def test_both_libraries_expose_the_api_and_nothing_else(self) -> None:
        headers = "".join(path.read_text() for path in (self.prefix / "include/lightwarp").iterdir())
        api = set(re.findall(r"^LW_API [^(;]*?(\w+)\(", headers, re.MULTILINE))
        self.assertEqual([name for name in api if not name.startswith("lw_")], [])
        for scope, name in (("--dynamic", "liblightwarp.so"), ("--extern-only", "liblightwarp.a")):
            listing = self.execute("nm", scope, "--defined-only", self.lib / name).stdout
            self.assertEqual(set(re.findall(r"^\w+ \w (\S+)$", listing, re.MULTILINE)), api, name)

    def test_a_host_with_its_own_stb_and_glad_links_with_both(self) -> None:
        self.cc("-c", CONSUMER / "own_libraries.c", BUILD / "glad/src/gl.c",
                f"-I{BUILD}/glad/include", *self.flags("--cflags", "stb"))
        for static in (False, True):
            self.cc("own_libraries.o", "gl.o", "-o", "host", *self.link_flags(static), "-lm")
            self.assertEqual(self.execute("./host", "one.png").stdout,
                             "host: stb 0, glad 0\nlightwarp: 10 20 30\n")

    def test_each_header_stands_alone_in_c99_and_cpp(self) -> None:
        headers = sorted((self.prefix / "include/lightwarp").iterdir())
        for header in headers:
            (self.folder / header.stem).write_text(f"#include <lightwarp/{header.name}>\n" * 2)
        for language, standard in (("c", "c99"), ("c++", "c++11")):
            self.cc("-fsyntax-only", f"-std={standard}", "-pedantic", "-Wall", "-Wextra", "-Wshadow",
                    "-Wconversion", "-Wundef", "-Werror", "-x", language,
                    *(header.stem for header in headers))
        self.cc("-x", "c++", CONSUMER / "host.c", "-o", "host", *self.link_flags(static=False))
        self.assert_installed_plugins(self.execute("./host").stdout.splitlines())

    def cpack(self, generator: str, pattern: str) -> Path:
        self.execute(Path(CMAKE).with_name("cpack"), "-G", generator, "-B", self.folder,
                     "--config", BUILD / "CPackConfig.cmake")
        (package,) = self.folder.glob(pattern)
        return package

    def assert_works_in(self, prefix: Path) -> None:
        picture = self.render()
        self.use(prefix)
        self.assert_installed_plugins([look["plugin"] for look in self.looks()])
        self.assertEqual(self.render(), picture)

    def test_the_tarball_works_where_it_is_unpacked(self) -> None:
        package = self.cpack("TGZ", "lightwarp-*.tar.gz")
        with tarfile.open(package) as archive:
            (top,) = {name.split("/")[0] for name in archive.getnames()}
        self.execute("tar", "xf", package)
        self.assert_works_in(self.folder / top)

    @unittest.skipUnless(Path("/var/lib/dpkg/status").exists(), "needs dpkg")
    def test_the_deb_names_what_it_needs(self) -> None:
        package = self.cpack("DEB", "lightwarp_*.deb")
        depends = self.execute("dpkg-deb", "--field", package, "Depends").stdout
        for name in ("libc6", "libcjson1", "libembree", "libegl1", "libglfw3", "libgl1,", "fonts-"):
            self.assertIn(name, depends + ",")
        self.assertNotRegex(depends, "lightwarp|assimp|mpi|-dev")
        self.execute("dpkg-deb", "--extract", package, "root")
        for path in ("man/man1/lightwarp.1.gz", "doc/lightwarp/copyright",
                     "zsh/vendor-completions/_lightwarp", "bash-completion/completions/lightwarp"):
            self.assertTrue((self.folder / "root/usr/share" / path).is_file(), path)
        self.assert_works_in(self.folder / "root/usr")


class Subproject(HostTest):
    def test_the_library_needs_no_window_and_leaves_its_parent_alone(self) -> None:
        # Only the library's own dependencies can be found.
        (self.folder / "pkgconfig").mkdir()
        for name in ("libcjson", "libxxhash", "stb"):
            home = self.execute("pkg-config", "--variable=pcfiledir", name).stdout.strip()
            (self.folder / f"pkgconfig/{name}.pc").symlink_to(f"{home}/{name}.pc")
        self.environment.update(PKG_CONFIG_LIBDIR=str(self.folder / "pkgconfig"), PKG_CONFIG_PATH="")
        self.execute(CMAKE, "-S", HERE / "parent", "-B", "parent", "-DCMAKE_EXPORT_COMPILE_COMMANDS=ON")

        built = json.loads((self.folder / "parent/compile_commands.json").read_text())
        for entry in built:
            file, words = Path(entry["file"]), entry["command"].split()
            self.assertFalse(file.is_relative_to(CHECKOUT / "hosts"), file)
            if file == CONSUMER / "host.c":
                self.assertEqual([word for word in words if re.match("-[DIOWf]|-std|-isystem", word)],
                                 [f"-I{CHECKOUT}/include"])
            elif file.is_relative_to(CHECKOUT / "core"):
                self.assertIn("-O3", words)
        self.assertIn(str(CONSUMER / "host.c"), [os.path.normpath(entry["file"]) for entry in built])
        self.execute(CMAKE, "--install", "parent", "--prefix", "prefix")
        self.assertFalse((self.folder / "prefix").exists())
        self.assertFalse((self.folder / "parent/CPackConfig.cmake").exists())


if __name__ == "__main__":
    unittest.main()
