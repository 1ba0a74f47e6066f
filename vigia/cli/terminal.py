"""Results to standard output or a file; notices and progress to standard error."""

import sys
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from pathlib import Path
from time import monotonic

from data.files import write_whole, writing_to
from data.messages import Progress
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
    if not sys.stderr.isatty():
        yield _log_lines(label)
        return
    from rich.console import Console
    from rich.markup import escape
    from rich.progress import Progress as Bar

    with Bar(console=Console(stderr=True), transient=True) as bar:
        task = bar.add_task(escape(label), total=None)
        yield lambda done, total: bar.update(task, completed=done, total=total or None)


def _log_lines(label: str) -> Progress:
    started, shown = monotonic(), -1

    def report(done: int, total: int) -> None:
        nonlocal shown
        if total and monotonic() - started > 2 and 10 * done // total != shown:
            shown = 10 * done // total
            print(f"{label}: {100 * done // total}%", file=sys.stderr)

    return report
