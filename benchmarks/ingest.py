"""`vigia ingest` against pandas, as whole processes; with `--full`, at 30 million rows."""

import os
import sys
import tempfile
from collections import Counter
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from time import process_time, thread_time
from unittest.mock import patch

from benchmarks import DATA
from benchmarks.line_lists import FULL_COPIES, repeated, spread, write
from benchmarks.processes import VIGIA, Cost, cost
from data.dataset import read_dataset
from data.readers.ministry import line_list
from data.readers.ministry.chunk_counts import Counting
from data.readers.ministry.line_list import COLUMNS

_READ = "import sys, pandas; rows = pandas.read_csv(sys.argv[1], usecols={});"
_AGELESS = [name for role, name in COLUMNS.items() if not role.startswith("age")]
PEERS = {
    "grouping by the same columns": _READ.format(list(COLUMNS.values()))
    + "rows.groupby(list(rows), dropna=False).size()",
    "without ages, counting only cases by onset": _READ.format(_AGELESS)
    + "rows[rows.clasificacion_resumen == 'Confirmado'].groupby(['residencia_provincia_id', "
    "'residencia_departamento_id', 'fecha_inicio_sintomas'], dropna=False).size()",
}


def ingest(path: Path) -> Cost:
    """Ingest into an empty store."""
    with tempfile.TemporaryDirectory() as home:
        return cost(*VIGIA, "ingest", path, VIGIA_HOME=home)


def worth_of_two_cores(*command: object) -> float:
    """The work that two copies of a one-core command do at once, over one's in the same time.

    It is near 2 on two real cores, and far less on two threads of one core.
    """
    alone = cost(*command).seconds
    with ThreadPoolExecutor(2) as both:
        return sum(alone / one.seconds for one in both.map(lambda _: cost(*command), range(2)))


def seconds_by_step(path: Path) -> Counter[str]:
    """The processor time of each step in reading a line list.

    The two steps that run on both cores are timed by each thread's own clock. The rest of the
    process's time is taken as reading and merging.
    """
    taken: list[tuple[str, float]] = []

    def timed(name: str, step: Callable[..., object]) -> Callable[..., object]:
        def run(*arguments: object) -> object:
            began, result = thread_time(), step(*arguments)
            taken.append((name, thread_time() - began))
            return result

        return run

    with (
        patch.object(line_list, "_grid", timed("finding the cells", line_list._grid)),
        patch.object(Counting, "count_chunk", timed("counting them", Counting.count_chunk)),
    ):
        began = process_time()
        read_dataset(path)
    steps = Counter({name: sum(s for n, s in taken if n == name) for name, _ in taken})
    return steps + Counter({"reading and merging": process_time() - began - steps.total()})


def show_steps(path: Path) -> None:
    """Each step's share of an ingest's processor time. Starting is the ingest of a few rows."""
    start = ingest(DATA / "linelist" / "Covid19Casos_20201021_head.csv").processor_seconds
    steps = seconds_by_step(path) + Counter({"starting and storing": start})
    for name, seconds in steps.items():
        print(f"  {name}: {seconds / steps.total():.0%} of the processor time")


with tempfile.TemporaryDirectory() as scratch:
    for name in ("cases.csv", "cases.zip"):
        file = write(Path(scratch) / name, repeated(20))
        os.sync()  # writing the file out must not slow the first runs
        rounds = [
            [ingest(file), *(cost(sys.executable, "-c", code, file) for code in PEERS.values())]
            for _ in range(3)
        ]
        ours, *theirs = (sorted(costs)[1] for costs in zip(*rounds, strict=True))
        print(f"{name}, 5.8 million rows: {ours.seconds:.2f} s, {ours.megabytes:.0f} MB")
        print(f"  it kept {ours.processor_seconds / ours.seconds:.2f} cores busy")
        for peer, other in zip(PEERS, theirs, strict=True):
            print(f"  pandas, {peer}: {other.seconds:.2f} s, {other.seconds / ours.seconds:.2f} x")
        if file.suffix == ".csv":
            worth = worth_of_two_cores(sys.executable, "-c", _READ.format(_AGELESS), file)
            print(f"  on this machine, two cores parse {worth:.2f} times as much as one")
            show_steps(file)
        file.unlink()
    for rows in (repeated, spread) if "--full" in sys.argv else ():
        full = ingest(write(Path(scratch) / "full.zip", rows(FULL_COPIES)))
        print(f"30.2 million rows, {rows.__name__}: {full.seconds:.1f} s, {full.megabytes:.0f} MB")
