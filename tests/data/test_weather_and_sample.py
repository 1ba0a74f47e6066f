from datetime import date

import pytest

from data.messages import DataError
from data.sample import covid_sample
from data.weather import period, read_weather, simulated_weather

WEATHER = (
    "fecha;temperatura;humedad;lluvia;viento\n13/01/2021;25,5;70;0;7\n14/01/2021;24;71;3,125;8\n"
)


def test_weather_with_decimal_commas(write):
    assert read_weather(write(WEATHER.replace("3,125", "3,1"))).to_numpy().tolist() == [
        [25.5, 70, 0, 7],
        [24, 71, 3.1, 8],
    ]


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("14/01", "16/01", "no weather for 2021-01-14"),
        (";71;", ";171;", "impossible on 2021-01-14"),
        (";24;", ";;", "missing or impossible on 2021-01-14"),
        ("14/01", "13/01", "2021-01-13 comes twice"),
    ],
)
def test_bad_weather_names_the_day(write, old, new, message):
    with pytest.raises(DataError, match=message):
        read_weather(write(WEATHER.replace("3,125", "3").replace(old, new)))


def test_simulated_weather_is_seeded_and_like_parana():
    weather = simulated_weather(date(2010, 1, 1), 3650, seed=1)
    assert weather.loc["2012-07"].equals(simulated_weather(date(2012, 7, 1), 31, seed=1))
    assert weather.mean().tolist() == pytest.approx([19.1, 71, 3.0, 7.3], rel=0.1)
    by_month = weather.groupby(weather.index.month)["temperature"].mean()
    assert by_month[1] > 24 > 14 > by_month[7]
    with pytest.raises(DataError, match="no weather for 2009-12-31"):
        period(weather, date(2009, 12, 31), 5)


def test_sample_has_the_real_outline_and_ends_rising():
    snapshot = covid_sample().snapshot()
    weeks = snapshot.cases.rolling(7, center=True).mean()
    country = weeks["00"]
    assert country["2020-09":"2020-11"].max() == pytest.approx(15_400, rel=0.35)
    assert country["2020-12":"2021-02"].max() == pytest.approx(12_300, rel=0.2)
    assert country["2021-05":"2021-06"].max() == pytest.approx(33_000, rel=0.2)
    assert (country[:"2020-11"].idxmax() - weeks["02"][:"2020-11"].idxmax()).days > 28
    assert country["2021-12-16"] > 1.5 * country["2021-12-09"]
    assert snapshot.cases["00"].iloc[-1] < 0.6 * snapshot.cases["00"].iloc[-5]  # still loading
    opened = covid_sample().snapshot(date_by="opening").cases["00"]
    by_weekday = opened.groupby(opened.index.day_of_week).sum()
    assert by_weekday[6] < 0.75 * by_weekday[1]
    assert len(snapshot.at_level("province")) == 24
    assert "SIMULATED" in str(snapshot.notices[0])
    assert covid_sample.__wrapped__().snapshot().cases.equals(snapshot.cases)
