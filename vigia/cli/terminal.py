"""Results to standard output or a file; notices and progress to standard error."""

import sys
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from functools import partial
from pathlib import Path
from time import monotonic

from data.files import write_whole, writing_to
from data.messages import Notice, Progress
from vigia.results.exports import Table
from vigia.translations import Message, say


def tell(lines: Iterable[Message | str]) -> None:
    """Print notices, each once."""
    for line in dict.fromkeys(line if isinstance(line, str) else say(line) for line in lines):
        print(line, file=sys.stderr)


def write(content: bytes, out: Path | None) -> None:
    """Write a result, as the same bytes under any locale."""
    if out is None:
        sys.stdout.buffer.write(content)
        sys.stdout.buffer.flush()
        return
    with writing_to(out):
        if out.exists() and not out.is_file():  # a device or a pipe must not be replaced
            out.write_bytes(content)
        else:
            write_whole(out.resolve(), content)


def emit(table: Table, out: Path | None, *notices: Message | str) -> None:
    """Write a table, and then what there is to know about it."""
    write(table.to_csv(), out)
    tell([*notices, *table.notices])


@contextmanager
def progress_bar(label: str) -> Iterator[Progress]:
    """A bar on a terminal. In a log, a line for each tenth, once the work proves long."""
    with _bar(label) as show:
        yield partial(show, label)


@contextmanager
def step_bar() -> Iterator[Callable[[Notice, int, int], None]]:
    """The same, for work in several steps that each have their name."""
    with _bar("") as show:
        yield lambda step, done, total: show(say(step), done, total)


@contextmanager
def _bar(first_label: str) -> Iterator[Callable[[str, int, int], None]]:
    if not sys.stderr.isatty():
        yield _log_lines()
        return
    from rich.console import Console
    from rich.markup import escape
    from rich.progress import Progress as Bar

    with Bar(console=Console(stderr=True), transient=True) as bar:
        task = bar.add_task(escape(first_label), total=None)
        yield lambda label, done, total: bar.update(
            task, description=escape(label), completed=done, total=total or None
        )


def _log_lines() -> Callable[[str, int, int], None]:
    step, started, shown = "", monotonic(), -1

    def report(label: str, done: int, total: int) -> None:
        nonlocal step, started, shown
        if step and label != step:
            started, shown = monotonic(), -1
        step = label
        if total and monotonic() - started > 2 and 10 * done // total != shown:
            shown = 10 * done // total
            print(f"{label}: {100 * done // total}%", file=sys.stderr)

    return report
