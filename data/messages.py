"""What a reading tells a person, kept as templates so that it can be stored and translated."""

from collections.abc import Callable
from typing import Any

# Told the bytes done so far and the total, which is 0 where it is unknown.
Progress = Callable[[int, int], None]


class Notice:
    """Something to know about the data: an English template and the values that fill it."""

    def __init__(self, template: str, /, **values: Any) -> None:
        self.template = template
        self.values = values

    def __str__(self) -> str:
        return self.template.format(**self.values)


class DataError(Notice, ValueError):
    """Data that cannot be read, found or stored. The message names the cause and the remedy."""


def no_progress(done: int, total: int) -> None:
    """Report progress to nobody."""


def some(names: list[str], most: int = 8) -> str:
    """List the first few names, each cut short, for use in a message."""
    shown = [name if len(name) <= 40 else name[:40] + "…" for name in names[:most]]
    return ", ".join(shown) + (", …" if len(names) > most else "")
