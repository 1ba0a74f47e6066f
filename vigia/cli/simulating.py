"""The command that runs a model."""

from datetime import datetime
from typing import TYPE_CHECKING, Annotated, Literal

from typer import Argument, Option

from analytics.messages import InputError
from vigia.cli.options import Out, as_date, day_option, pairs
from vigia.cli.terminal import emit, progress_bar
from vigia.results.exports import Table
from vigia.translations import t

if TYPE_CHECKING:
    from vigia.results.simulations import Weather


def simulate(
    model: Annotated[str, Argument(help="Such as sir, seir, discrete-sir or dengue-agents.")],
    settings: Annotated[
        list[str] | None, Option("--set", metavar="NAME=VALUE", help="A parameter; repeatable.")
    ] = None,
    days: float = 365,
    step: Annotated[float, Option(help="Days between rows, and RK4's step.")] = 1.0,
    method: Annotated[Literal["scipy", "rk4"], Option(help="For differential models.")] = "scipy",
    seed: Annotated[int, Option(help="For the agents and the simulated weather.")] = 0,
    weather: Annotated[
        list[str] | None, Option(help="A file (repeatable), `stored` or `simulated`.")
    ] = None,
    start: Annotated[
        datetime | None, day_option(help="By default 2016-07-01, or else the weather's first day.")
    ] = None,
    replicates: Annotated[int, Option(help="Runs of the agent model, from --seed on.")] = 1,
    out: Out = None,
) -> None:
    """Simulate an epidemic: a row for each step, and a column for each compartment."""
    from vigia.results import simulations

    given = pairs(settings, "--set")
    found = None if model == simulations.AGENTS else simulations.model_named(model)
    if step != 1 and not isinstance(found, simulations.Model):
        raise InputError("step must be 1 for {model}, which moves a day at a time.", model=model)
    if found and replicates != 1:
        raise InputError("{model} has no chance in it. Leave out --replicates.", model=model)
    climate = None
    if getattr(found, "needs_weather", found is None):
        climate = simulations.weather_for(as_date(start), days, weather, seed)
    elif weather or start:
        raise InputError("{model} has no weather. Leave out --weather and --start.", model=model)
    if found:
        run = simulations.run_model(found, given, days, step, method, climate)
        table = simulations.run_table(run, climate)
    else:
        assert climate is not None
        table = _agents(climate, given, replicates, seed)
    emit(table, out, t("SIMULATED: the output of a model, not observations."))


def _agents(weather: "Weather", given: dict[str, str], replicates: int, seed: int) -> Table:
    from analytics.simulation.agents.replicates import run_replicates
    from vigia.results.dengue import replicates_table

    with progress_bar(t("Simulating")) as progress:
        outcomes = run_replicates(weather.days, [given], replicates, seed, progress)[0]
    return replicates_table(outcomes, weather, seed)
