"""A model's run put into words, in the language in use."""

from math import isinf, isnan

from analytics.messages import phrase
from analytics.simulation.compartments.model import Model
from analytics.simulation.discrete.model import DiscreteModel
from analytics.simulation.run import Run
from vigia.translations import number, t

_MEANINGS = {
    "S": phrase("susceptible"),
    "E": phrase("exposed, in the latent period"),
    "Q": phrase("in quarantine"),
    "I": phrase("infectious"),
    "J": phrase("isolated"),
    "R": phrase("recovered or immune"),
}


def run_summary(run: Run, r0: float) -> str:
    """R0 and the peak."""
    day, peak = run.peak()
    start = "" if isnan(r0) else f"R₀ = {'∞' if isinf(r0) else number(r0, 2)}. "
    if day == 0:
        return start + t("Infections never rise above their starting level.")
    if run.table["I"].iloc[-1] >= peak * (1 - 1e-6):
        return start + t(
            "On the last day, infections are at their highest: {peak}.", peak=number(peak)
        )
    return start + t(
        "Infections peak at {peak} people on day {day}.", peak=number(peak), day=number(day, 1)
    )


def legend(model: Model | DiscreteModel) -> str:
    """What the compartments' letters stand for."""
    return "; ".join(f"{c}: {t(_MEANINGS[c])}" for c in model.compartments if c in _MEANINGS)


def settling(equilibrium: dict[str, float] | None) -> str:
    """Where the compartments end up."""
    if equilibrium is None:
        return t("These values reach no equilibrium.")
    sizes = "; ".join(f"{name} = {number(size)}" for name, size in equilibrium.items())
    return t("Equilibrium: {sizes}.", sizes=sizes)


def scenario(model: Model | DiscreteModel, run: Run) -> str:
    """A short name: the model, and the values that are not its defaults."""
    changed = [
        f"{p.name}={run.values[p.name]:g}"
        for p in model.parameters
        if run.values[p.name] != run.values.get(str(p.default), p.default)
    ]
    return " ".join([model.name, *changed])
