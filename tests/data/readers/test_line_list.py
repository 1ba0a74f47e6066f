import gzip
import io
import random
import zipfile
from datetime import date

import pytest

from data.dataset import read_dataset
from data.messages import DataError
from data.parsing import containers
from tests.made_up import line_list, outbreak, person

CLEAN = line_list(outbreak(people=400), "2020-06-30")


def zipped(content, name="folder/cases.csv"):
    packed = io.BytesIO()
    with zipfile.ZipFile(packed, "w", zipfile.ZIP_DEFLATED) as archive:
        with archive.open(name, "w", force_zip64=True) as member:
            member.write(content)
        archive.writestr("__MACOSX/._cases.csv", "x")
    return packed.getvalue()


def test_counts_by_hand(write):
    people = [
        person(died="SI", death="2020-06-20", in_icu="SI", icu="2018-01-01"),
        person(department="0", name="SIN ESPECIFICAR"),
        person(province="99", department="014"),
        person(status="Descartado", died="SI", death="2020-06-20"),
        person(status="Sospechoso"),
        person(status="???"),
        person(onset="", opened=""),
        person(opened="", diagnosis="2020-06-12"),
    ]
    dataset = read_dataset(write(line_list(people)))
    snapshot, report = dataset.snapshot(), dataset.about.report
    day = snapshot.cases.loc["2020-06-10"]
    assert day[day > 0].to_dict() == {"00": 4, "22": 3, "22140": 2, "99": 1}
    assert snapshot.cases.index[-1].date() == date(2020, 6, 25)
    assert (
        snapshot.outcomes["deaths"]["00"].sum()
        == snapshot.outcomes["deaths"]["22"]["2020-06-20"]
        == 1
    )
    assert snapshot.outcomes["icu"]["22"]["2020-06-13"] == 1
    assert snapshot.outcomes["tests"]["00"].sum() == 4
    assert (report.rows, report.counted) == (8, 4)
    assert [rows for _, rows in report.left_out + report.rejected] == [2, 1, 1]
    assert snapshot.labels["22140"] == "San Fernando (Chaco)"


@pytest.mark.parametrize("onset", ["", "NA", "2019-12-31", "2020-06-26", "2020-04-13", "soon"])
def test_missing_or_impossible_onsets_spread_evenly_over_eight_days(write, onset):
    dataset = read_dataset(write(line_list([person(onset)] * 800)))
    cases = dataset.snapshot().cases["22"]
    assert cases["2020-06-09":"2020-06-16"].tolist() == [100] * 8
    assert dataset.about.report.imputed == cases.sum() == 800


def test_draw_never_passes_the_files_date(write):
    cases = read_dataset(write(line_list([person("", "2020-06-24")] * 60))).snapshot().cases["22"]
    assert cases["2020-06-20":].tolist() == [10] * 6


def test_lone_cases_are_drawn_uniformly(write):
    people = [person("", department=str(n)) for n in range(1, 961)]
    days = read_dataset(write(line_list(people))).snapshot().cases["22"]["2020-06-09":"2020-06-16"]
    assert ((days - 120) ** 2 / 120).sum() < 24.3  # chi-squared, 7 degrees of freedom, p = 0.001


def test_draw_from_the_files_own_delays(write):
    people = (
        [person("2020-06-10")] * 30 + [person("2020-06-12")] * 10 + [person("", "2020-06-20")] * 8
    )
    cases = read_dataset(write(line_list(people))).snapshot(draw="delays").cases["22"]
    assert (cases["2020-06-17"], cases["2020-06-19"]) == (6, 2)


def test_row_order_and_chunk_size_change_nothing(write, monkeypatch):
    people = outbreak(people=6000)
    for row in people[::7]:
        row["name"] = 'San\nFernando, ""el"" viejo'
    expected = read_dataset(write(line_list(people, "2020-06-30"))).snapshot().cases
    random.Random(1).shuffle(people)
    monkeypatch.setattr(containers, "BLOCK_BYTES", 9_001)
    monkeypatch.setattr("data.parsing.limits.LINE_BYTES", 2_000)
    shuffled = line_list(people, "2020-06-30").encode()
    for content in (shuffled, zipped(shuffled)):
        assert read_dataset(write(content)).snapshot().cases.equals(expected)


@pytest.mark.parametrize(
    "saved",
    [
        pytest.param(zipped(CLEAN.encode()), id="zip64"),
        pytest.param(gzip.compress(CLEAN.encode(), mtime=0), id="gzip"),
        pytest.param(CLEAN.encode("utf-16"), id="utf-16"),
        pytest.param(CLEAN.encode("utf-16-le"), id="utf-16 without a mark"),
        pytest.param(CLEAN.encode("cp1252"), id="windows-1252"),
        pytest.param(CLEAN.replace(",", ";").replace("\n", "\r"), id="semicolons, old Mac"),
        pytest.param(CLEAN.replace('""', "NA").replace('"', "").upper(), id="through R"),
        pytest.param("Casos\n\n" + CLEAN.replace("\n", "\n\n").rstrip(), id="title, empty rows"),
    ],
)
def test_as_people_save_it(write, saved):
    expected = read_dataset(write(CLEAN)).snapshot().cases
    assert read_dataset(write(saved)).snapshot().cases.equals(expected)


@pytest.mark.parametrize(
    ("content", "message"),
    [
        pytest.param(CLEAN[:-30], "cut off", id="mid-row"),
        pytest.param(CLEAN.replace('"', "")[:-2], "cut off", id="mid-date"),
        pytest.param(zipped(CLEAN.encode())[:-200], "cut off", id="zip"),
        pytest.param(gzip.compress(CLEAN.encode(), mtime=0)[:-50], "cut off", id="gzip"),
        pytest.param(CLEAN.partition("\n")[2], "no header", id="headless"),
        pytest.param(CLEAN.replace("fecha_apertura", "x"), "column fecha_apertura", id="column"),
        pytest.param(CLEAN.replace("Confirmado", "Descartado"), "None of its 400", id="no cases"),
        pytest.param(CLEAN + line_list([person()] * 50).partition("\n")[2], "mixes", id="mixed"),
        pytest.param("fecha,provincia,total,positivos\n", "Determinaciones", id="tests"),
        pytest.param("sexo,vacuna,fecha_aplicacion\n", "vaccinations", id="vaccines"),
    ],
)
def test_refusals(write, content, message):
    with pytest.raises(DataError, match=message):
        read_dataset(write(content))


def test_as_of_picks_the_release_known_then(write):
    early = write(line_list([person()], "2020-06-16"), "early.csv")
    dataset = read_dataset(write(line_list([person()] * 3), "late.csv"), early)
    totals = [dataset.snapshot(date(2020, 6, d)).cases["00"].sum() for d in (14, 16, 24, 25)]
    assert totals == [1, 1, 1, 3]
    assert "Later revisions" in str(dataset.snapshot(date(2020, 6, 14)).notices[0])
    with pytest.raises(DataError, match="Nothing was known on 2020-01-01"):
        dataset.snapshot(date(2020, 1, 1))


def test_ages_by_hand(write):
    people = [person(died="SI", death="2020-06-20"), person(), person(province="62"), person()]
    header, *lines = line_list(people).splitlines()
    lines[1] = lines[1].replace("Años", "Meses")
    ages = ("edad", "80", "11", "11", "")
    content = "".join(f"{age},{line}\n" for age, line in zip(ages, [header, *lines], strict=True))
    found = read_dataset(write(content)).snapshot().ages
    cases = found["cases"].sum()
    assert cases[cases > 0].drop("00").to_dict() == {
        ("22", "0-9"): 1,
        ("22", "80+"): 1,
        ("22", "unknown"): 1,
        ("62", "10-19"): 1,
    }
    assert found["deaths"]["00"]["80+"]["2020-06-20"] == found["deaths"]["00"].sum().sum() == 1


def test_a_list_without_ages_has_none(write):
    assert read_dataset(write(CLEAN)).snapshot().ages == {}


def test_the_real_ages(real_data):
    ages = read_dataset(real_data / "linelist" / "Covid19Casos_20200625.csv.zip").snapshot().ages
    totals = [ages[measure]["00"].sum() for measure in ("cases", "icu", "deaths")]
    assert [total[["0-9", "10-19"]].sum() for total in totals] == [7718, 24, 6]
    assert [total["80+"] for total in totals] == [2013, 213, 417]
    assert totals[0]["unknown"] == 45
