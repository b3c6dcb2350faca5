"""The installed man page and completions, against --help and in real shells."""

import os
import pty
import re
import select
import subprocess
import unittest

from harness import PATIENCE_SECONDS
from installation import InstalledTest

# What is typed before Tab, and the line afterwards.
LINES = {
    "ren": "render",
    "plugin ch": "plugin check",
    "render sce": "render scene.json",
    "render --shadi": "render --shading",
    "render --shading fro": "render --shading frostbite",
    "render --shadows=of": "render --shadows=off",
    "render --post bloom,fil": "render --post bloom,film_grain",
    "render --set tf2.vari": "render --set tf2.variant=",
    "render --set tf2.variant=g": "render --set tf2.variant=game",
    "render --output=bal": "render --output=ball.glb",
    "plugins --plugin-path mov": "plugins --plugin-path moved",
}


class Completion(InstalledTest):
    def complete(self, *words: str) -> list[str]:
        lines = self.lightwarp("--complete", *words).stdout.splitlines()
        return [line.split("\t")[0] for line in lines]

    def test_the_man_page_and_the_completions_have_all_that_help_has(self) -> None:
        done = self.execute("groff", "-man", "-Tascii", "-ww", "-P-cbou",
                            self.prefix / "share/man/man1/lightwarp.1")
        self.assertEqual(done.stderr, "")
        page = " ".join(done.stdout.split())
        commands = re.findall(r"^  ([a-z-]+(?: new| check)?) ", self.lightwarp("--help").stdout, re.M)
        self.assertGreater(len(commands), 10)
        for command in commands:
            words = command.split()
            self.assertIn(words[-1], self.complete(*words[:-1], ""))
            options = re.findall(r"^  (?:-\w, )?(--[\w-]+)", self.lightwarp(*words, "-h").stdout, re.M)
            self.assertEqual(self.complete(*words, "-"), options)
            self.assertRegex(page, f" {command} .*? Options: {', '.join(options[:-1])} ")

    def test_values_come_from_the_plugins(self) -> None:
        self.assertEqual(self.complete("render", "--shading", ""), self.models())
        self.assertEqual(self.complete("no-such-command", ""), [])
        self.assertEqual(self.complete(), [])

    def press_tab(self, shell: list[str], setup: str) -> dict[str, str]:
        """Types each line and Tab into an interactive shell, and has the shell echo the result."""
        self.environment.update(PATH=f"{self.prefix}/bin:{os.environ['PATH']}", TERM="dumb",
                                HOME=str(self.folder))
        ours, theirs = pty.openpty()
        self.addCleanup(os.close, ours)
        process = subprocess.Popen(["setsid", "--ctty", *shell], stdin=theirs, stdout=theirs,
                                   stderr=theirs, cwd=self.folder, env=self.environment)
        os.close(theirs)
        self.addCleanup(process.wait)
        self.addCleanup(process.kill)

        def enter(keys: str, count: int) -> None:
            os.write(ours, f"{keys}; PS1=ready{count}'>'\n".encode())
            seen = b""
            while f"ready{count}>".encode() not in seen:
                self.assertTrue(select.select([ours], [], [], PATIENCE_SECONDS)[0], seen)
                seen += os.read(ours, 4096)

        enter(f"{setup}", 0)
        for count, line in enumerate(LINES, 1):
            enter(f"lightwarp {line}\t\x01echo >>lines \x05 ", count)
        results = (self.folder / "lines").read_text().splitlines()
        return {line: result.removeprefix("lightwarp ").rstrip("/")
                for line, result in zip(LINES, results, strict=True)}

    def test_bash(self) -> None:
        script = self.prefix / "share/bash-completion/completions/lightwarp"
        self.assertEqual(self.press_tab(["bash", "--norc"], f". {script}"), LINES)

    def test_zsh(self) -> None:
        setup = f"bindkey -e; fpath+={self.prefix}/share/zsh/site-functions; autoload compinit; compinit -uD"
        self.assertEqual(self.press_tab(["zsh", "-f"], setup), LINES)

    def test_fish(self) -> None:
        self.environment["PATH"] = f"{self.prefix}/bin:{os.environ['PATH']}"
        script = f"source {self.prefix}/share/fish/vendor_completions.d/lightwarp.fish"
        script += "".join(f"; echo (complete -C 'lightwarp {line}')" for line in LINES)
        offers = self.execute("fish", "--no-config", "-c", script).stdout.splitlines()
        self.assertEqual([offer.split("\t")[0].rstrip("/") for offer in offers],
                         [line.split()[-1] for line in LINES.values()])


if __name__ == "__main__":
    unittest.main()
