"""One command for each figure in the docs: `python -m benchmarks.NAME`."""

import os
from collections.abc import Callable
from pathlib import Path
from time import perf_counter

os.environ.update(VIGIA_OFFLINE="1", VIGIA_LANG="en")
os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")  # as the `vigia` command does
DATA = Path(os.environ.get("VIGIA_TEST_DATA", Path(__file__).parents[2] / "shared" / "data"))


def seconds(work: Callable[[], object], repeats: int = 3) -> float:
    """The median time that some work takes."""
    times = []
    for _ in range(repeats):
        began = perf_counter()
        work()
        times.append(perf_counter() - began)
    return sorted(times)[len(times) // 2]
