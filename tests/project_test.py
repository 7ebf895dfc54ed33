"""Rules about the tree itself: the layers, the public headers, and the docs."""

import re
import unittest
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent

# What each folder of lib/ may include besides itself. The emulator is the client's independent
# witness, so it may use neither its JSON mapping nor its services.
LAYERS = {
    "base": [],
    "net": ["base"],
    "json": ["base"],
    "call": ["base", "net"],
    "rta": ["base", "net", "call"],
    "trace": ["base", "call"],
    "fleet": ["base", "net", "call"],
    "client": ["base", "net", "call", "trace/recorder"],
    "playfab": ["base", "net", "json", "call"],
    "xbox/auth": ["base", "net", "json", "call"],
    "xbox/services": ["base", "net", "json", "call", "xbox/auth"],
    "xbox/live": ["base", "json", "call", "rta", "xbox/services"],
    "xbox/social": ["base", "json", "call", "rta", "xbox/services", "xbox/live"],
    "xbox/multiplayer": ["base", "json", "call", "rta", "xbox/services", "xbox/live", "playfab"],
    "xbox/manager": ["base", "call", "xbox/services", "xbox/multiplayer", "playfab"],
    "emulator": ["base", "net"],
}


def sources(folder: str) -> list[Path]:
    return sorted((ROOT / folder).rglob("*.[ch]pp"))


def includes(path: Path, opening: str) -> list[str]:
    return re.findall(rf'^#include {opening}([^">]+)', path.read_text(), re.MULTILINE)


def pages() -> list[Path]:
    return sorted([*ROOT.glob("*.md"), *ROOT.glob("docs/*.md")])


class ProjectTest(unittest.TestCase):
    def test_dependencies_point_one_way(self) -> None:
        wrong = []
        for path in sources("lib"):
            name = path.relative_to(ROOT / "lib").as_posix()
            [layer] = [layer for layer in LAYERS if name.startswith(layer + "/")]
            allowed = tuple(folder + "/" for folder in [layer, *LAYERS[layer]])
            wrong += [(name, used) for used in includes(path, '"') if not used.startswith(allowed)]
        self.assertEqual(wrong, [])

    def test_the_emulator_shares_no_types_with_the_client_but_ids(self) -> None:
        shared = {used for path in sources("lib/emulator") + sources("include/muster/emulator")
                  for used in includes(path, "<") if re.match("muster/(playfab|xbox|rta)/", used)}
        self.assertEqual(shared, {"muster/xbox/ids.hpp"})

    def test_public_headers_and_examples_use_nothing_private(self) -> None:
        private = re.compile("boost/beast|boost/url|openssl|nghttp2|fmt/|hiredis|ares")
        wrong = [(path.name, used) for path in sources("include") + sources("examples")
                 for used in includes(path, '"') + list(filter(private.match, includes(path, "<")))]
        self.assertEqual(wrong, [])

    def test_the_readme_shows_the_first_example_as_it_is(self) -> None:
        shown = re.findall(r"```cpp\n(.*?)```", (ROOT / "README.md").read_text(), re.DOTALL)[0]
        example = (ROOT / "examples" / "first_call.cpp").read_text()
        self.assertEqual(shown, example.split("\n", 1)[1])

    def test_links_in_the_docs_lead_somewhere(self) -> None:
        broken = []
        for page in pages():
            prose = re.sub(r"```.*?```|`.*?`", "", page.read_text(), flags=re.DOTALL)
            for name, anchor in re.findall(r"\]\((?!https?:)([^)#]*)#?([^)]*)\)", prose):
                target = page.parent / name if name else page
                if not target.exists() or (anchor and anchor not in anchors(target)):
                    broken.append((page.name, name, anchor))
        self.assertEqual(broken, [])

    def test_the_readme_lists_every_page(self) -> None:
        readme = (ROOT / "README.md").read_text()
        self.assertEqual([page.name for page in ROOT.glob("docs/*.md")
                          if f"(docs/{page.name})" not in readme], [])


def anchors(page: Path) -> set[str]:
    headings = re.findall(r"^#+ (.*)", page.read_text(), re.MULTILINE)
    return {re.sub(r"[^\w -]", "", heading.lower()).replace(" ", "-") for heading in headings}


if __name__ == "__main__":
    unittest.main()
