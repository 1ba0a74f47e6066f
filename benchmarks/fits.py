"""The SIR models fitted to Bariloche and Neuquén, and the dengue model to Rosario."""

from datetime import date

from analytics.simulation.compartments.fitting import fit_sir
from analytics.simulation.discrete.fitting import fit_dengue
from analytics.simulation.discrete.models import DENGUE_WEATHER
from benchmarks import DATA
from data.dataset import read_dataset
from data.readers.departments import read_departments
from vigia.results.dengue import weekly_comparison
from vigia.results.simulations import run_model, weather_for

bariloche = read_dataset(DATA / "bariloche_cumulative.csv").snapshot().cases["series"]
neuquen = read_dataset(DATA / "provinces_daily.csv").snapshot().cases["58"][:"2020-11-28"]
for name, cases, people in (("Bariloche", bariloche, 164_065), ("Neuquén", neuquen, 664_057)):
    fits = fit_sir(cases.to_numpy(), people)
    print(f"{name}: better is {fits.better}")
    for fit in fits:
        values = {key: float(f"{value:.3g}") for key, value in fit.values.items()}
        print(f"  R² {fit.r_squared:.3f}, AICc {fit.aicc:.1f}, repeated {fit.repeated}, {values}")
        print(f"    not determined: {fit.undetermined}")

years = read_dataset(DATA / "dengue" / "dengue_2019.csv", DATA / "dengue" / "dengue_2020.csv")
rosario = years.snapshot().cases["82084"]
files = [str(path) for path in sorted((DATA / "weather").glob("*.csv"))]
weather = weather_for(date(2018, 7, 1), 917, files)
town = {"population": read_departments(DATA / "departments_2010.csv")["82084"]}
dengue = fit_dengue(rosario, weather.days, town)
print(f"Rosario, {town}: {dengue}")
for label, values in (("the paper's values", {}), ("fitted", dengue.values)):
    run = run_model(DENGUE_WEATHER, town | values, 917, weather=weather)
    weeks = weekly_comparison(run, weather, rosario)
    print(label, weeks.iloc[:52].sum().round().to_dict(), weeks.iloc[52:].sum().round().to_dict())
