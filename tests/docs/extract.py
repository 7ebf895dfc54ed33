"""Turns the C++ blocks of the docs into one source file: extract.py OUTPUT PAGE…"""

import re
import sys
from pathlib import Path

INCLUDE = re.compile(r"^#include .*$", re.MULTILINE)
# The docs keep short statements on one line, and may stop short of using what they have made.
BREVITY = "readability-braces-around-statements,clang-analyzer-deadcode.DeadStores"


def main() -> None:
    output, *pages = map(Path, sys.argv[1:])
    includes, blocks = ['#include "docs/surroundings.hpp"'], []
    for page in pages:
        text = page.read_text()
        for found in re.finditer(r"^```cpp\n(.*?)^```", text, re.MULTILINE | re.DOTALL):
            line = text.count("\n", 0, found.start(1)) + 1
            includes += INCLUDE.findall(found[1])
            code = f'\n#line {line} "{page.resolve()}"\n{INCLUDE.sub("", found[1])}'
            name = f"{page.stem.replace('-', '_')}_{line}"
            if "int main(" in code:
                blocks.append(f"namespace {name} {{{code}}}")
            else:
                body = f"boost::asio::awaitable<void> run() {{{code}co_return; }}"
                blocks.append(f"struct {name} : docs::surroundings {{ {body} }};")
    lines = [*dict.fromkeys(includes), f"// NOLINTBEGIN({BREVITY})", *blocks, f"// NOLINTEND({BREVITY})"]
    output.write_text("\n".join(lines) + "\n")


if __name__ == "__main__":
    main()
