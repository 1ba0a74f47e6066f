"""Sliders and presets that follow from a model's parameters."""

from collections.abc import Mapping, Sequence

import streamlit as st

from analytics.simulation.parameters import Parameter
from vigia.translations import t
from vigia.widgets.display import kept

_TYPED_FROM = 10**5  # a range this wide gets a box to type in


def sliders(
    group: str, parameters: Sequence[Parameter], defaults: Mapping[str, float] | None = None
) -> dict[str, float]:
    """A control for each parameter. One that follows another is left out until it is unlinked."""
    values: dict[str, float] = {}
    for parameter in parameters:
        default = (defaults or {}).get(parameter.name, parameter.default)
        if isinstance(default, str):
            same = t(
                "{name} equals {other}",
                name=f"{t(parameter.label)} `{parameter.name}`",
                other=f"`{default}`",
            )
            if st.checkbox(same, True, **kept(group, parameter.name, "linked")):
                continue
            default = values[default]
        values[parameter.name] = _control(f"{group}-{parameter.name}", parameter, default)
    return values


def set_values(group: str, values: Mapping[str, float]) -> None:
    """Move a group's controls; call it from a callback, or before they are drawn."""
    for name, value in values.items():
        st.session_state[f"{group}-{name}"] = value


def preset_picker(
    group: str, presets: Mapping[str, Mapping[str, float]], parameters: Sequence[Parameter]
) -> None:
    """Choose a named set of values; what it does not name goes back to its default."""
    key = f"{group}-preset"

    def apply() -> None:
        if st.session_state[key]:
            numbers = {p.name: p.default for p in parameters if not isinstance(p.default, str)}
            set_values(group, numbers | dict(presets[st.session_state[key]]))

    # Setting it on every run also makes the box show its text in the language in use.
    chosen = st.session_state.get(key)
    holds = all(
        st.session_state.get(f"{group}-{n}") == v for n, v in presets.get(chosen or "", {}).items()
    )
    st.session_state[key] = chosen if holds else None
    labels = {name: t(name) for name in presets}
    if presets:
        st.selectbox(
            t("Preset"),
            list(presets),
            None,
            labels.__getitem__,
            key,
            on_change=apply,
            placeholder=t("Choose one"),
        )


def days_slider(group: str, default: int) -> int:
    """How long to run."""
    st.session_state.setdefault(f"{group}-days", default)
    return st.slider(t("Days"), 10, 1500, step=10, **kept(group, "days"))


def _control(key: str, parameter: Parameter, default: float) -> float:
    low, high = parameter.slider or (parameter.low, parameter.high)
    typed = high >= _TYPED_FROM
    kind = int if parameter.whole or typed else float
    value = st.session_state[key] = kind(st.session_state.get(key, default))
    label = f"{t(parameter.label)} `{parameter.name}`"
    if typed:
        return st.number_input(label, int(low), int(high), **kept(key))
    step = 1 if kind is int else 0.001 if high <= 0.2 else 0.01 if high <= 5 else 0.5
    # A fitted value may lie beyond the usual range of its slider.
    ends = kind(min(low, value)), kind(max(high, value))
    return st.slider(label, *ends, step=step, format="%d" if kind is int else "%.4g", **kept(key))
