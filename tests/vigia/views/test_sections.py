"""What sections say, and what they compute to say it."""

import numpy as np
import pandas as pd

from data.dataset import read_dataset
from tests.made_up import long_table
from vigia.results.forecast.forecasts import next_week
from vigia.results.selection import Query, select
from vigia.views.forecast import coming_week
from vigia.views.subject import Subject
from vigia.views.summary import tiles
from vigia.wording.epidemic import likely_to_worsen

DAYS = pd.date_range(end="2021-06-30", periods=70, name="date")


def test_a_region_in_doubt_is_not_named_as_worsening(write):
    rising = (50 * 1.05 ** np.arange(70)).round()
    cases = pd.DataFrame({"Chaco": rising, "Salta": rising, "Jujuy": 100}, DAYS)
    cases.loc[DAYS[-2] :, "Salta"] = 0  # its last two days are not in yet
    selection = select(read_dataset(write(long_table(cases))), Query())
    subject = Subject(selection.only("Jujuy"), selection.provinces)
    coming = next_week(subject.outlook(), selection.provinces)
    assert "Salta" in likely_to_worsen(selection, coming.assign(in_doubt=False))
    worsening = coming_week(subject).sentences[-1]
    assert ("Chaco" in worsening, "Salta" in worsening) == (True, False)


def test_a_given_population_is_not_confused_with_an_earlier_result(write):
    dataset = read_dataset(write(long_table(pd.DataFrame({"a": 10, "b": 5}, DAYS), None)))
    incidence = []
    for people in (100_000, 200_000):
        given = Subject(select(dataset, Query(regions=("a",), population=people)))
        incidence.append(tiles(Subject(given.among("a"))).tiles[2].value)
    assert incidence == ["140.0", "70.0"]


def test_only_browsing_computes_a_region_s_peers(write):
    text = "date,region,cases\n" + "".join(
        f"{day:%Y-%m-%d},{name},10\n" for day in DAYS for name in ("Chaco", "Salta")
    )
    chaco = select(read_dataset(write(text)), Query(regions=("Chaco",)))
    browsed = Subject(chaco).status
    assert Subject(chaco.only("Salta"), ["22", "66"]).ranking(["22"])[0] is browsed
    assert Subject(chaco, browsing=False).status is not browsed
