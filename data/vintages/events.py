"""Telling a dataset's events apart, however each year's file spells them."""

from collections.abc import Iterable, Sequence
from functools import cache

from data.messages import DataError, some
from data.parsing.text import key
from data.release import About

ARBOVIRUSES = ("dengue", "zika", "chikungunya")
_INFLUENZA_LIKE = "enfermedadtipoinfluenzaeti"
_SYNONYMS = dict.fromkeys(
    ("eti", "ili", "enfermedadtipoinfluenza", "influenzalikeillness"), _INFLUENZA_LIKE
)
_DEFAULTS = ("dengue", _INFLUENZA_LIKE)


@cache
def event_key(name: str) -> str:
    """What the spellings of one event have in common."""
    return _SYNONYMS.get(key(name), key(name))


def default_event(names: Sequence[str]) -> str:
    """Dengue or influenza-like illness, or else the first event."""
    return next((name for name in names if event_key(name) in _DEFAULTS), names[0])


def find_event(wanted: str, names: Sequence[str]) -> str:
    """The one event that has this name, or else a name with this part."""
    fitting = [name for name in names if event_key(name) == event_key(wanted)]
    fitting = fitting or [name for name in names if key(wanted) in key(name)]
    if len(fitting) != 1:
        raise DataError(
            '"{name}" does not name one event of this dataset. It has: {events}.',
            name=wanted,
            events=some(list(names), 20),
        )
    return fitting[0]


def unrelated_files(descriptions: Iterable[About]) -> list[str]:
    """A file from each group of files that shares no event with the others."""
    files: dict[tuple[str, str], set[str]] = {}
    for about in descriptions:
        files.setdefault((about.source, about.file), set()).add(event_key(about.disease))
    groups: list[tuple[str, set[str]]] = []
    for (source, _), events in files.items():
        joined = events.union(*(others for _, others in groups if others & events))
        groups = [group for group in groups if not group[1] & events] + [(source, joined)]
    return [source for source, _ in groups]
