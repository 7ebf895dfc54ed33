"""Starts a program that may use only so much memory."""

import os
import subprocess
from pathlib import Path
from typing import Any

CAP_MIB = 384


def start_capped(command: list[str | Path], environment: dict[str, str],
                 **pipes: Any) -> subprocess.Popen[str]:
    # A sanitizer reserves terabytes of addresses, so it has to keep the cap itself. It also holds
    # on to freed memory, which would look like growth.
    options = f"hard_rss_limit_mb={CAP_MIB}:quarantine_size_mb=1:exitcode=99"
    sanitized = os.environ["MUSTER_SANITIZERS"] != "none"
    cap = [] if sanitized else ["prlimit", f"--data={CAP_MIB << 20}"]
    return subprocess.Popen([*cap, *command], env=environment | {"ASAN_OPTIONS": options},
                            text=True, **pipes)
