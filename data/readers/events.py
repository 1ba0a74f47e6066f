"""The events of a file that names each row's, each under one spelling."""

import re
from collections.abc import Callable, Iterator
from copy import copy, deepcopy

from data.messages import DataError, Notice, some
from data.parsing.sheet import Sheet
from data.parsing.text import key
from data.release import COVID

DENGUE = "Dengue"
_INFLUENZA_LIKE = "Enfermedad tipo influenza (ETI)"
_DEFAULTS = (DENGUE, _INFLUENZA_LIKE, COVID)
# Patterns for the keys of texts that name a disease.
DISEASES = {
    COVID: "covid|sarscov2|coronavirus",
    DENGUE: "dengue",
    "Influenza": r"influenza|gripe|(?<!marc)h\d\d?n\d",
    "Chikungunya": "chikungu(nya|na)?",
    "Zika": "zika",
    "Hantavirus": "(?<!c)hanta(virus)?",
    "Ebola": "ebola",
    "Mpox": "mpox|monkeypox",
    "Measles": "measles|sarampion",
}
_CARE = "((en)?(pacientes)?(ambulatori[oa]s?|internad[oa]s?)|sinespecificar)?"
# The Ministry's events, with patterns for the keys of their spellings and of their sub-events.
_MINISTRY_EVENTS = {
    DENGUE: "dengue",
    _INFLUENZA_LIKE: f"(enfermedad(es)?tipoinfluenza(eti)?|eti){_CARE}",
    "Neumonía": f"neumonias?{_CARE}",
    "Bronquiolitis en menores de 2 años": f"bronquiolitis(enmenoresde(2|dos)ani?os)?{_CARE}",
    "Dengue durante la gestación": "denguedurantelagestacion",
    "Enfermedad por Virus del Zika": "(enfermedadpor(el)?virus(del?)?)?zika",
}


def each_event(
    sheet: Sheet, column: int, name_of: Callable[[str], str]
) -> Iterator[tuple[str, Sheet]]:
    """Each event with its own rows and report, or only the one that the options name.

    Labels to which `name_of` gives one name are one event. The default event comes first,
    and a hub's deaths last.
    """
    labels = sheet.text(column)
    sheet.refuse(labels == "", column, Notice("is not an event"))
    events: dict[str, list[str]] = {}
    spellings: dict[str, str] = {}
    for label in labels.unique().sort():
        name = spellings.setdefault(key(name_of(label)), name_of(label))
        events.setdefault(name, []).append(label)
    if sheet.options.event:
        events = _chosen(events, key(sheet.options.event))
    for name in sorted(events, key=lambda name: (name not in _DEFAULTS, "death" in key(name))):
        part = copy(sheet)
        part.report = deepcopy(sheet.report)
        part.leave_out(~labels.is_in(events[name]), Notice("other events"))
        yield name, part


def ministry_event(label: str) -> str:
    """The event that a label of the Ministry's spells, or of which it is a sub-event."""
    fitting = (name for name, form in _MINISTRY_EVENTS.items() if re.fullmatch(form, key(label)))
    return next(fitting, label)


def disease_of(event: str | None) -> str:
    """The disease of a table of counts, which is COVID-19 unless its event names another."""
    spellings = ("covid", "sarscov", "coronavirus")
    return event if event and not any(word in key(event) for word in spellings) else COVID


def named_disease(texts: list[str]) -> str | None:
    """The disease that some texts name, if they name just one."""
    found = [name for name, form in DISEASES.items() if any(re.search(form, key(t)) for t in texts)]
    return found[0] if len(found) == 1 else None


def inferred(disease: str) -> Notice:
    """Say that the disease is a guess from the file, and how to overrule it."""
    return Notice("The disease was taken as {name}; --event names another.", name=disease)


def _chosen(events: dict[str, list[str]], wanted: str) -> dict[str, list[str]]:
    """The event with this name or this part of one; a sub-event is taken alone if asked for."""
    parts = {
        label if len(labels) > 1 else name: [label]
        for name, labels in events.items()
        for label in labels
    }
    for fitting in (
        {name: labels for name, labels in events.items() if wanted == key(name)},
        {name: labels for name, labels in parts.items() if wanted == key(labels[0])},
        {name: labels for name, labels in events.items() if wanted in key(name)},
        {name: labels for name, labels in parts.items() if wanted in key(labels[0])},
    ):
        if len(fitting) == 1:
            return fitting
    raise DataError(
        "The file has these events: {events}. Use --event to choose one.",
        events=some(list(events), 20),
    )
