"""One viewer's settings for the prediction P: its R_t, its delay, and how it is scored."""

import streamlit as st

from analytics.indicators import DEFAULT_DELAY
from analytics.messages import phrase
from data.store import Store
from vigia.translations import t
from vigia.weights import Weights, chosen_weights, training_record
from vigia.widgets import choices
from vigia.widgets.display import explain, pick

_METHODS = {"classic": phrase("Classic"), "3": phrase("3 weights"), "5": phrase("5 weights")}


def weights() -> Weights:
    """The R_t that this viewer's predictions use."""
    return chosen_weights(Store(), choices.one_of("rt", tuple(_METHODS)))


def delay() -> int:
    """The days ahead that this viewer's predictions are for."""
    return choices.get("delay", int, DEFAULT_DELAY)


def weights_picker() -> None:
    """Choose between the classic R_t and any trained ones."""
    store = Store()
    st.segmented_control(
        t("Rₜ behind the prediction"),
        [m for m in _METHODS if m == "classic" or training_record(store, int(m))],
        format_func={method: t(label) for method, label in _METHODS.items()}.__getitem__,
        required=True,
        help=t("Train weights on the Weights page. Risk bands always use the classic Rₜ."),
        **choices.bound("rt", choices.one_of("rt", tuple(_METHODS)), "classic"),
    )


def real_time_switch() -> bool:
    """Choose between hindsight and real time, and say why they differ."""
    modes = {False: t("Hindsight"), True: t("Real time")}
    real_time = pick(t("How the prediction is scored"), modes, "real-time", persist_state="session")
    explain(
        t(
            "Rₜ⁷ reads four days ahead, so with hindsight P has already seen four of the days it "
            "predicts. In real time it knows only the counts up to its own day."
        )
    )
    return real_time
