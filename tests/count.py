#!/usr/bin/env python3
"""Adds up the test cases in a Meson test log, and ends with `N passed, N failed, N skipped`."""

import json
import re
import sys
from collections import Counter


def number(pattern: str, text: str) -> int:
    """The last count that `pattern` captures, or 0."""
    found = re.findall(pattern, text, re.MULTILINE)
    return int(found[-1]) if found else 0


def reported(output: str) -> Counter[str]:
    """What a Catch2, unittest or node:test run says of its own cases."""
    if "All tests passed" in output or "\ntest cases:" in output:
        total = number(r"^All tests passed .* in (\d+) test case", output)
        total += number(r"^test cases: +(\d+)", output)
        failed = number(r"^test cases:.* (\d+) failed", output)
        skipped = len(set(re.findall(r"^SKIPPED: .*", output, re.MULTILINE)))
    elif total := number(r"^Ran (\d+) tests? in", output):
        failed = number(r"^FAILED .*failures=(\d+)", output)
        failed += number(r"^FAILED .*errors=(\d+)", output)
        skipped = number(r"^(?:OK|FAILED) .*skipped=(\d+)", output)
    else:
        total = number(r"^[#ℹ] tests (\d+)", output)
        failed = number(r"^[#ℹ] fail (\d+)", output)
        skipped = number(r"^[#ℹ] skipped (\d+)", output)
    return Counter(passed=max(total - failed - skipped, 0), failed=failed, skipped=skipped)


def count(program: dict[str, str]) -> Counter[str]:
    output = program.get("stdout", "") + program.get("stderr", "")
    for line in sorted(set(re.findall(r"^SKIPPED: .*", output, re.MULTILINE))):
        print(line)
    cases = reported(output)
    verdict = {"OK": "passed", "SKIP": "skipped"}.get(program["result"], "failed")
    # A program without cases is one case; so is a crash or a leak after its cases passed.
    if cases.total() == 0 or (verdict == "failed" and cases["failed"] == 0):
        cases[verdict] += 1
    return cases


def main(log: str) -> int:
    with open(log, encoding="utf-8") as lines:
        cases = sum((count(json.loads(line)) for line in lines), Counter())
    print(f"{cases['passed']} passed, {cases['failed']} failed, {cases['skipped']} skipped")
    return 0 if cases["failed"] == 0 and cases.total() > 0 else 1


if __name__ == "__main__":
    sys.exit(main(sys.argv[1]))
