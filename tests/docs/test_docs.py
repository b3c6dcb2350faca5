"""The manual's links and paths resolve, and its scene snippets load."""

import re
import unittest
from pathlib import Path

from harness import HostTest, ball_glb

ROOT = Path(__file__).resolve().parents[2]
FOLDERS = ("cmake", "core", "docs", "hosts", "include", "plugins", "presets", "scripts", "shaders", "tests")
README = ROOT / "README.md"
PAGES = [README, *(page for folder in FOLDERS for page in sorted((ROOT / folder).rglob("*.md")))]
FENCE = re.compile(r"^```(\w*)\n(.*?)^```$", re.DOTALL | re.MULTILINE)


def blocks(page: Path, *languages: str) -> list[str]:
    return [text for language, text in FENCE.findall(page.read_text()) if language in languages]


def prose(page: Path) -> str:
    return FENCE.sub("", page.read_text())


def anchors(page: Path) -> set[str]:
    return {re.sub(r"[^\w -]", "", heading.lower()).replace(" ", "-")
            for heading in re.findall(r"(?m)^#+ (.*)$", prose(page))}


def links(page: Path) -> list[tuple[Path, str]]:
    """Each local link's file and anchor."""
    targets = re.findall(r"\]\((?!https?:)([^)#\s]*)#?([^)\s]*)\)", prose(page))
    return [((page.parent / path).resolve() if path else page, anchor) for path, anchor in targets]


class Pages(unittest.TestCase):
    def test_links_resolve(self) -> None:
        broken = [f"{page}: {target}#{anchor}" for page in PAGES for target, anchor in links(page)
                  if not target.exists() or (anchor and anchor not in anchors(target))]
        self.assertEqual(broken, [])

    def test_paths_exist(self) -> None:
        path = re.compile(rf"(?<![\w/.$-])(?:{'|'.join(FOLDERS)})/[a-z][\w./*-]*")
        named = [(page, found.rstrip(".")) for page in PAGES for found in path.findall(page.read_text())]
        self.assertIn((ROOT / "docs/papers.md", "plugins/gooch"), named)
        # Capitals are placeholders.
        self.assertEqual([f"{page}: {found}" for page, found in named
                          if found.islower() and not any(ROOT.glob(found))], [])

    def test_the_readme_leads_to_every_page_picture_and_plugin(self) -> None:
        reached, pending = {README}, [README]
        while pending:
            new = {target for target, _ in links(pending.pop())} - reached
            reached |= new
            pending += new & set(PAGES)
        plugins = {folder / "README.md" for folder in (ROOT / "plugins").iterdir() if folder.is_dir()}
        self.assertEqual({*ROOT.glob("docs/*.md"), *ROOT.glob("docs/images/*"), *plugins} - reached, set())

    def test_the_readmes_host_is_the_example(self) -> None:
        self.assertEqual(blocks(README, "c"), [(ROOT / "hosts/examples/window_glfw.c").read_text()])


class Snippets(HostTest):
    def write_assets(self, snippet: str) -> None:
        model = ball_glb(animated=True).replace(b'"Slide"', b'"Walk" ').replace(b'"Rise"', b'"Open"')
        for name in re.findall(r'"([\w/]+\.(?:glb|png|cube|ies|vmt))"', snippet):
            path = self.folder / name
            path.parent.mkdir(parents=True, exist_ok=True)
            if path.suffix == ".glb":
                path.write_bytes(model)
            elif path.suffix == ".ies":
                path.write_text("TILT=NONE\n1 -1 1 2 1 1 2 0 0 0\n1 1 10\n0 180\n0\n100 100\n")
            elif path.suffix == ".vmt":
                path.write_text("VertexLitGeneric {}")
            else:
                self.lightwarp("lut", "--points=4", "-o", name)

    def check_scene(self, text: str) -> None:
        """An export loads the scene, and needs no GL."""
        self.write_assets(text)
        for material in ("Brass", "Coat"):
            text = text.replace(f'"{material}":', '"Paint":')
        (self.folder / "snippet.json").write_text(text)
        warnings = self.lightwarp("export-mitsuba", "snippet.json", "-o", "out").stderr
        self.assertNotIn("snippet.json", warnings)

    def check(self, snippet: str) -> None:
        if snippet.startswith('"Coat"'):
            snippet = f'"materials": {{{snippet}}}'
        if snippet.startswith('"'):
            objects = "" if snippet.startswith('"objects"') else '"objects": [{"file": "hero.glb"}], '
            self.check_scene(f'{{"lightwarp": 1, {objects}{snippet}}}')
        elif '"lightwarp"' in snippet:
            self.check_scene(snippet)
        else:
            (self.folder / "grade.json").write_text(snippet)
            self.assertEqual(self.lightwarp("lut", "grade.json", "-o", "grade.cube").stderr, "")

    def test_json_loads_with_no_warning(self) -> None:
        # test_plugin_kit.py runs the tutorial's manifest.
        snippets = [(page, text) for page in PAGES if page.name != "tutorial.md"
                    for text in blocks(page, "json", "jsonc")]
        self.assertGreater(len(snippets), 10)
        for page, snippet in snippets:
            with self.subTest(page=page.name, snippet=snippet[:30]):
                self.check(snippet)


if __name__ == "__main__":
    unittest.main()
