"""One viewer's choices. They last from page to page, and the URL always shows them."""

from collections.abc import Callable
from datetime import date
from functools import wraps
from typing import Any, TypeVar

import streamlit as st

from analytics.messages import InputError
from vigia.translations import LANGUAGES, set_language

NAMES = (
    "lang",
    "dataset",
    "region",
    "date",
    "population",
    "trim",
    "date_by",
    "draw",
    "delay",
    "rt",
)
OF_A_DATASET = ("region", "date", "population", "trim", "date_by", "draw")
Value = TypeVar("Value")


def _choices() -> dict[str, str]:
    return st.session_state.setdefault("choices", {})


def adopt_url() -> None:
    """Take up what the address says, if the viewer has changed it, and settle the language."""
    given = {name: st.query_params[name] for name in NAMES if name in st.query_params}
    if given and given != st.session_state.get("address"):
        kept = {name: value for name, value in _choices().items() if name in ("lang", "dataset")}
        st.session_state["choices"] = kept | given
    if _choices().get("lang") not in LANGUAGES:
        _choices()["lang"] = "es" if (st.context.locale or "").startswith("es") else "en"
    set_language(_choices()["lang"])


def address() -> dict[str, str]:
    """The choices, as an address has them."""
    return dict(_choices())


def publish() -> None:
    """Write the choices into the address."""
    st.session_state["address"] = address()
    if st.query_params.to_dict() != _choices():
        st.query_params.from_dict(_choices())


def get(name: str, read: Callable[[str], Value], default: Value) -> Value:
    """A choice, read from its text."""
    try:
        return read(_choices()[name]) if name in _choices() else default
    except ValueError:
        raise InputError(
            "The address has {name}={value}, which cannot be used. Reset the view.",
            name=name,
            value=_choices()[name],
        ) from None


def one_of(name: str, options: tuple[Any, ...]) -> Any:
    """A choice among texts; the first is the default."""
    return get(name, lambda text: options[options.index(text)], options[0])


def as_of() -> date | None:
    """The chosen past day, or None for the latest."""
    return get("date", date.fromisoformat, None)


def put(name: str, value: object) -> None:
    """Make a choice; None goes back to the default."""
    if _choices().get(name) != str(value):  # what belonged to the old one no longer applies
        for dependent in {"dataset": OF_A_DATASET, "region": ("population",)}.get(name, ()):
            _choices().pop(dependent, None)
    if value is None:
        _choices().pop(name, None)
    else:
        _choices()[name] = str(value)


def pin_dataset(name: str) -> None:
    """Stay with a dataset, whatever becomes the active one, keeping the other choices."""
    _choices()["dataset"] = name


def reset() -> None:
    """Forget all but the language and the dataset."""
    for name in NAMES[2:]:
        _choices().pop(name, None)


def bound(name: str, value: object, default: object = None) -> dict[str, Any]:
    """The arguments that make a widget show a choice and change it."""
    key = f"choice-{name}"
    st.session_state[key] = value

    def changed() -> None:
        put(name, None if st.session_state[key] == default else st.session_state[key])

    return {"key": key, "on_change": changed}


def in_this_language(function: Callable[..., Value]) -> Callable[..., Value]:
    """For what Streamlit calls later, on another thread: a fragment, or a download's content."""
    code = _choices()["lang"]

    @wraps(function)
    def run(*arguments: Any) -> Value:
        set_language(code)
        return function(*arguments)

    return run
