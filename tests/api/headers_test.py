"""Each public header compiles alone: headers_test.py COMPILER…"""

import os
import subprocess
import sys
import unittest
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

INCLUDE = Path(__file__).resolve().parents[2] / "include"
COMPILER = sys.argv[1:]


def complaints(header: Path) -> str:
    command = [*COMPILER, "-std=c++20", "-fsyntax-only", f"-I{INCLUDE}", "-xc++", "-"]
    done = subprocess.run(command, input=f"#include <{header.relative_to(INCLUDE)}>", text=True,
                          capture_output=True, check=False)
    return f"{header.name}: {done.stderr}" if done.returncode else ""


class HeadersTest(unittest.TestCase):
    def test_each_header_compiles_alone(self) -> None:
        headers = sorted(INCLUDE.rglob("*.hpp"))
        self.assertIn(INCLUDE / "muster" / "client.hpp", headers)
        with ThreadPoolExecutor(os.cpu_count()) as pool:
            self.assertEqual("".join(pool.map(complaints, headers)), "")


if __name__ == "__main__":
    unittest.main(argv=sys.argv[:1])
