"""Timing whole processes. Needs Linux or macOS."""

import os
import subprocess
import sys
from time import perf_counter
from typing import NamedTuple

VIGIA = (sys.executable, "-m", "vigia")


class Cost(NamedTuple):
    """Wall time, and peak resident memory."""

    seconds: float
    megabytes: float


def cost(*command: object, **environment: str) -> Cost:
    """Run a command to its end.

    It is started from a small process of its own, since a child inherits its parent's peak.
    """
    watcher = (
        "import resource, subprocess, sys;"
        "subprocess.run(sys.argv[1:], check=True, stdout=subprocess.DEVNULL);"
        "print(resource.getrusage(resource.RUSAGE_CHILDREN).ru_maxrss)"
    )
    began = perf_counter()
    done = subprocess.run(
        [sys.executable, "-S", "-c", watcher, *map(str, command)],
        env=os.environ | environment,
        capture_output=True,
        text=True,
        check=False,
    )
    if done.returncode:
        raise RuntimeError(done.stderr)
    unit = 1e6 if sys.platform == "darwin" else 1e6 / 1024
    return Cost(perf_counter() - began, int(done.stdout) / unit)
