"""The parts of the simulation pages: a run's figures, the fit, and the two-parameter sweep."""

from datetime import timedelta
from typing import TYPE_CHECKING

import numpy as np
import pandas as pd
import streamlit as st

from analytics.messages import phrase
from analytics.simulation.compartments.model import Model
from analytics.simulation.discrete.model import DiscreteModel
from analytics.simulation.parameters import Parameter
from analytics.simulation.run import Run
from analytics.simulation.sweep import Sweep, sweep, sweepable
from data.messages import Progress
from vigia.charts.simulation import fitted, sweep_animation
from vigia.results.selection import Selection
from vigia.translations import number, percent, significant, t
from vigia.widgets.caching import shared
from vigia.widgets.display import (
    chart,
    download,
    explain,
    headline,
    kept,
    pick,
    plain_errors,
    table,
)
from vigia.widgets.waiting import result_on_request

if TYPE_CHECKING:
    from analytics.simulation.compartments.fitting import Fits

_FITTED = {
    "beta": phrase("Transmission rate (per day)"),
    "gamma": phrase("Recovery rate (per day)"),
    "start": phrase("Share infected at the start"),
    "detection": phrase("Share of cases detected"),
    "alpha": phrase("Strength of the reaction"),
    "delay": phrase("Delay of the reaction (days)"),
}
_VERDICTS = {
    "feedback": phrase("Feedback fits better, even after allowing for its two extra parameters."),
    "classic": phrase(
        "Feedback does not earn its two extra parameters: the classic SIR is better."
    ),
    None: phrase("The data does not tell the two models apart."),
}


def equations(model: Model | DiscreteModel) -> str:
    """A model's equations as one LaTeX block."""
    return r"\begin{aligned}" + r" \\[4pt] ".join(model.equations()) + r"\end{aligned}"


def sir_figures(run: Run) -> None:
    """R0, the threshold, the peak and the final size of an SIR run."""
    beta, gamma, people = (run.values[name] for name in ("beta", "gamma", "population"))
    day, peak = run.peak()
    st.caption(
        t(
            "R₀ = {r0}. Infections grow while over {threshold} of people are susceptible. Peak: "
            "{peak} people on day {day}. Infected by the end: {size}.",
            r0=number(beta / gamma, 2) if gamma else "∞",
            threshold=percent(min(gamma / beta, 1) if beta else 1),
            peak=number(peak),
            day=number(day, 1),
            size=percent(1 - run.table["S"].iloc[-1] / people, 1),
        )
    )


def fit_section(selection: Selection) -> None:
    """Fit both SIR models to a chosen period of the selection's region."""
    region = selection.regions[0]
    cases, people = selection.cases[region], selection.population[region]
    if len(cases) < 2 or pd.isna(people):
        return
    first, last = (day.date() for day in cases.index[[0, -1]])
    default = (first, min(last, first + timedelta(270)))
    start, end = st.slider(
        t("Period to fit"), first, last, default, format="YYYY-MM-DD", **kept("fitted", first, last)
    )
    observed = cases.loc[str(start) : str(end)]

    def work(progress: Progress) -> "Fits":
        from analytics.simulation.compartments.fitting import fit_sir

        return fit_sir(observed.to_numpy(), people, progress=progress)

    with plain_errors():
        if fits := result_on_request(t("Fit to this region"), ("sir", selection, start, end), work):
            headline(t(_VERDICTS[fits.better]))
            chart(fitted(selection.name(region), observed, fits), "fit")
            _fit_table(fits)
    explain(
        t(
            "Both models are fitted to weekly totals from many starting points, and compared by "
            "AICc: lower is better, and extra parameters count against a model."
        )
    )


def _fit_table(fits: "Fits") -> None:
    columns = {t("Parameter"): [*map(t, _FITTED.values()), "R²", "AICc"]}
    for title, fit in zip((t("Classic SIR"), t("SIR with feedback")), fits, strict=True):
        cells = dict.fromkeys(_FITTED, "—")
        for name, value in fit.values.items():
            low, high = (significant(value * fit.factors[name] ** side) for side in (-1, 1))
            interval = t("not determined") if name in fit.undetermined else f"{low}–{high}"
            cells[name] = f"{significant(value)} ({interval})"
        columns[title] = [*cells.values(), number(fit.r_squared, 3), number(fit.aicc, 1)]
    table(pd.DataFrame(columns))
    if not all(fit.repeated for fit in fits):
        st.warning(
            t(
                "Only one start reached the best fit. Others with quite different parameters may "
                "fit as well or better, so its intervals are too narrow."
            )
        )
    if any(fit.undetermined for fit in fits):
        st.warning(
            t(
                "The data does not determine some parameters: very different values fit as well, "
                "or the best is at a limit of the search. Do not read them as estimates."
            )
        )


def sweep_section(model: Model | DiscreteModel, values: dict[str, float], days: int) -> None:
    """A contour or a surface over two chosen parameters, which plays through time."""
    axes = {parameter.name: parameter for parameter in sweepable(model)}
    if len(axes) < 2:
        st.info(t("This model has a single rate, so there is nothing to sweep."))
        return
    with st.container(horizontal=True, vertical_alignment="bottom"):
        x = st.selectbox(t("Across"), list(axes), width=180, **kept("across", model.name))
        y = st.selectbox(
            t("Up"), [name for name in axes if name != x], width=180, **kept("up", model.name, x)
        )
        shown = st.selectbox(
            t("Compartment"),
            model.compartments,
            model.compartments.index("I"),
            width=140,
            **kept("swept", model.name),
        )
        surface = pick(t("View"), {False: t("Contour"), True: t("Surface")}, "surface")
    size = 50 if isinstance(model, Model) and not model.feedback else 20
    with st.spinner(t("Simulating")):
        grids = [(name, _axis(axes[name], values.get(name, 0), size)) for name in (x, y)]
        result = _sweep(model.name, model, values, grids[0], grids[1], days)
    labels = (t(axes[x].label), t(axes[y].label))
    chart(sweep_animation(result, shown, labels, surface=surface), "sweep")

    def animation() -> bytes:
        from vigia.reports.animation import sweep_gif

        return sweep_gif(result, shown, labels)

    download(t("Sweep animation (GIF)"), f"{model.name}-sweep.gif", animation)


def _axis(parameter: Parameter, value: float, size: int) -> np.ndarray:
    """From the lowest value to two and a half times the present one, within the slider."""
    low, high = parameter.slider or (parameter.low, parameter.high)
    grid = np.linspace(low, min(high, max(2.5 * value, high / 5)), size + 1)[1:]
    return np.unique(grid.round()) if parameter.whole else grid


@shared(4)
def _sweep(
    name: str,
    _model: Model | DiscreteModel,
    values: dict[str, float],
    x: tuple[str, np.ndarray],
    y: tuple[str, np.ndarray],
    days: int,
) -> Sweep:
    return sweep(_model, values, x, y, np.unique(np.linspace(0, days, 41).round()))
