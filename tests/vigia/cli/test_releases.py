"""What the commands make of several releases."""

from datetime import date, timedelta

import pytest

from tests.made_up import long_table, waves


def test_releases_published_after_their_last_day(vigia, write):
    rows = ["vintage,date,cases"]
    for days in range(40, 70, 3):
        published = date(2021, 1, 1) + timedelta(days + 1)
        counts = [1000] * (days - 1) + [500]
        rows += [f"{published},{date(2021, 1, 1) + timedelta(n)},{c}" for n, c in enumerate(counts)]
    path = write("\n".join(rows))
    last = vigia("nowcast", path).table.iloc[-1]
    assert (last["date"], last["reported"]) == ("2021-03-08", 500)
    assert last["median"] == pytest.approx(1000, rel=0.01)
    assert "fake a decline" in vigia("indicators", path).err
    assert "fake a decline" not in vigia("indicators", path, "--trim", 1).err
    weeks = vigia("forecast", path, "--format", "plain").table
    assert weeks["median"].tolist() == pytest.approx([7000] * 5, rel=0.02)


def test_files_of_different_months_make_one_dataset(vigia, write):
    counts = waves(60)
    first = write(long_table(counts.iloc[:30]), "january.csv")
    second = write(long_table(counts.iloc[30:]), "february.csv")
    assert vigia("ingest", first, second).code == 0
    assert vigia("cases", "--region", "b").table["cases"].tolist() == counts["b"].tolist()
    assert len(vigia("cases", "--region", "b", "--as-of", "2021-02-10").table) == 41
    rows = vigia("indicators", "--region", "b", "--population", 100_000).table
    assert rows["a14"].iloc[35] == pytest.approx(counts["b"].iloc[22:36].sum())
