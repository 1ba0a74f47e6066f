"""Keeping the latest results of a function, for other sections, languages and viewers."""

from collections.abc import Callable, Hashable
from functools import lru_cache
from threading import Lock
from typing import Any, TypeVar

from vigia.results.selection import Selection

Result = TypeVar("Result")


def kept(function: Callable[..., Result], entries: int = 32) -> Callable[..., Result]:
    """Keep a function's last results, by its selection and its other arguments.

    A viewer who asks for a result that is being computed waits for it. The selection itself is not
    kept, since its frames are far larger than most results. Never change a result in place.
    """

    @lru_cache(entries)
    def slot(*key: Hashable) -> tuple[Lock, list[Result]]:
        return Lock(), []

    def compute_once(selection: Selection, *more: Any) -> Result:
        # A population that the user typed may be carried over to a query that does not name it.
        people = selection.population.to_numpy(float).tobytes()
        lock, found = slot(selection.dataset, selection.query, people, *more)
        with lock:
            if not found:
                found.append(function(selection, *more))
        return found[0]

    return compute_once
