import io
from datetime import date, datetime

import numpy as np
import openpyxl
import pandas as pd
import pytest

from data.dataset import read_dataset
from data.messages import DataError
from data.options import ReadOptions
from data.regions import PROVINCES
from tests.made_up import long_table, waves

ROWS = [("2021-01-13", "CABA", 1234), ("2021-01-14", "CABA", 987)]
ROWS += [("2021-01-13", "Río Negro", 0), ("2021-01-14", "Río Negro", 12)]
CLEAN = "date,region,cases\n" + "".join(f"{d},{r},{n}\n" for d, r, n in ROWS)
SEMICOLONS = CLEAN.replace(",", ";")


def workbook(*sheets):
    book, content = openpyxl.Workbook(), io.BytesIO()
    for order, rows in enumerate(sheets):
        sheet = book.create_sheet(f"Hoja{order + 1}")
        for row in rows:
            sheet.append(row)
    book.save(content)
    return content.getvalue()


SHEET = [["Casos"], [], ["Fecha", "Provincia", "Casos"]]
SHEET += [[datetime.fromisoformat(d), r, n] for d, r, n in ROWS]
SAVED = {
    "clean": CLEAN,
    "mark": CLEAN.encode("utf-8-sig"),
    "utf-16 tabs": CLEAN.replace(",", "\t").replace("\n", "\r\n").encode("utf-16"),
    "windows-1252": CLEAN.encode("cp1252"),
    "sep line, title, total": "sep=;\nInforme;;\nFecha:;15/01/2021\n;;\n"
    + SEMICOLONS
    + "\nTotal;;2233\n",
    "source note": CLEAN + "Fuente: Ministerio de Salud",
    "spanish": CLEAN.replace("date,region,cases", " FECHA ,Región,Casos Nuevos"),
    "aliases": CLEAN.replace("CABA", "Capital Federal").replace("Río Negro", '"RIO\nNEGRO"'),
    "codes": CLEAN.replace("CABA", "2").replace("Río Negro", "62"),
    "day first": CLEAN.replace("2021-01-13", "13/1/21 00:00").replace("2021-01-14", "14/01/2021"),
    "month first": CLEAN.replace("2021-01-13", "1/13/2021").replace("2021-01-14", "1/14/2021"),
    "serials": CLEAN.replace("2021-01-13", "44209").replace("2021-01-14", "44210.5"),
    "names and times": CLEAN.replace("2021-01-13", "13 ene 2021").replace("-14", "-14T23:00:00Z"),
    "thousands point": SEMICOLONS.replace("1234", "1.234"),
    "thousands comma": CLEAN.replace("1234", '"1,234"'),
    "wide": "fecha,CABA,Rio Negro\n2021-01-14,987,12\n2021-01-13,1234,0\n",
    "running": "fecha,provincia,casos_acumulados\n"
    + CLEAN.partition("\n")[2].replace("987", "2221"),
    "xlsx": workbook([["notes"]], SHEET),
}


def cases(path, **options):
    return read_dataset(path, options=ReadOptions(**options)).snapshot().cases


def notices(path, **options):
    return " ".join(
        map(str, read_dataset(path, options=ReadOptions(**options)).about.report.notices)
    )


def one_region(values, header="date,cases", start="2021-01-01", step="D"):
    days = pd.date_range(start, periods=len(values), freq=step).date
    rows = (
        f"{day},{value}\n" for day, value in zip(days, values, strict=True) if value is not None
    )
    return f"{header}\n{''.join(rows)}"


@pytest.mark.parametrize("form", SAVED)
def test_as_people_save_it(write, form):
    dataset = read_dataset(write(SAVED[form]))
    found, report = dataset.snapshot().cases, dataset.about.report
    assert found.to_dict("list") == {"02": [1234, 987], "62": [0, 12]}
    assert found.index[0].date() == date(2021, 1, 13)
    assert report.rows == report.counted + sum(rows for _, rows in report.left_out)


REFUSED = {
    "is empty": "",
    "no rows of data": "date,cases\n",
    "web page": "<!DOCTYPE html><html>",
    "not a text table": b"%PDF-1.4 ...",
    "no header": CLEAN.partition("\n")[2],
    '"cases" column is missing': CLEAN.replace("cases", "things"),
    '"date" column is missing': CLEAN.replace("date", "when"),
    "More than one column could be the cases": "date,casos,confirmados\n2021-01-01,1,2\n",
    "zero or empty": one_region([0] * 30),
    'Line 3, column "cases": "many"': CLEAN.replace("987", "many"),
    '"2021-02-30" is not a date': CLEAN.replace("01-14", "02-30"),
    '"3021-01-14" is far from': CLEAN.replace("2021-01-14,CABA", "3021-01-14,CABA"),
    '"2012-01-14" is far from': CLEAN.replace("2021-01-14,CABA", "2012-01-14,CABA"),
    "Line 2 has 4 cells": CLEAN.replace("1234", "1,234"),
    "cut off": CLEAN[:-8],
    "Line 4 has no region": CLEAN.replace("13,Río Negro", "13,"),
    "--date-order": "date,cases\n01/02/2021,1\n02/02/2021,2\n",
    "--decimal": "date;cases\n2021-01-01;1.234\n2021-01-02;12.0\n",
    "--repeated": CLEAN + "2021-01-13,caba,1\n",
    "--counts": one_region(waves(40)["a"].cumsum().astype(int)),
    "--missing": one_region([5, 6, *[None] * 20, 7]),
    "--week-date": one_region([7, 8, 9], start="2021-01-06", step="7D"),
    "--sheet": workbook(SHEET, SHEET),
    "--encoding": CLEAN.replace("CABA", "Москва").replace("í", "i").encode("cp1251"),
    "longer than the limit": "date,cases\n" + "9" * 1_100_000,
    "limit of 5000 regions": "date,region,cases\n"
    + "".join(f"2021-01-01,r{n},1\n" for n in range(5001)),
    "after its own date": "vintage,date,cases\n2021-01-01,2021-01-02,5\n",
}


@pytest.mark.parametrize("message", REFUSED)
def test_refusals_name_the_cause(write, message):
    with pytest.raises(DataError, match=f"^cases.csv: .*{message}"):
        read_dataset(write(REFUSED[message]))


@pytest.mark.parametrize(
    ("problem", "options", "total"),
    [
        ("--date-order", {"date_order": "day-first"}, 3),
        ("--decimal", {"decimal": "point"}, 13.234),
        ("--repeated", {"repeated": "sum"}, 2222),
        ("--repeated", {"repeated": "last"}, 988),
        ("--counts", {"counts": "cumulative"}, waves(40)["a"].sum()),
        ("--missing", {"missing": "zero"}, 18),
        ("--week-date", {"week_date": "end"}, 24),
        ("--sheet", {"sheet": "Hoja2"}, 2221),
        ("--encoding", {"encoding": "cp1251"}, 12),
        ('"cases" column is missing', {"columns": {"cases": "things"}}, 2221),
    ],
)
def test_the_named_option_settles_it(write, problem, options, total):
    found = cases(write(REFUSED[problem]), **options)
    assert total in [pytest.approx(column) for column in found.sum()]


def test_unzipped_size_is_limited(write, monkeypatch):
    monkeypatch.setattr("data.parsing.limits.UNZIPPED_BYTES", 50)
    with pytest.raises(DataError, match="unpacks to more"):
        read_dataset(write(CLEAN))


def test_a_missing_day_is_unknown(write):
    daily = write(one_region([5, None, "NA", 7, -2, 4]))
    np.testing.assert_array_equal(cases(daily)["series"], [5, np.nan, np.nan, 7, -2, 4])
    assert "2 missing days stay unknown" in notices(daily)
    assert "1 negative corrections" in notices(daily)


def test_a_missing_week_is_seven_days_of_a_named_region(write):
    weekly = write("date,region,cases\n2024-03-02,Chaco,5\n2024-03-09,Chaco,\n2024-03-16,Chaco,3\n")
    assert "7 missing days stay unknown (the first: Chaco, 2024-03-09)" in notices(weekly)


def test_missing_days_that_are_zero_run_to_their_release(write):
    path = write("vintage,date,cases\n2021-01-05,2021-01-01,4\n2021-01-05,2021-01-02,3\n")
    assert cases(path, missing="zero")["series"].tolist() == [4, 3, 0, 0, 0]
    assert cases(path)["series"].tolist() == [4, 3]


def test_steady_growth_is_not_taken_for_a_running_total(write):
    growth = np.round(10 * 1.08 ** np.arange(40))
    path = write(one_region(growth))
    assert cases(path)["series"].tolist() == growth.tolist()
    assert "--counts cumulative" in notices(path)


def test_weekly_rows_keep_their_totals(write):
    dataset = read_dataset(write(one_region([70, 10, 1], start="2021-01-09", step="7D")))
    days = dataset.snapshot().cases["series"]
    assert days.index[0].date() == date(2021, 1, 3)
    assert days.to_numpy().reshape(3, 7).sum(axis=1).tolist() == [70, 10, 1]
    assert days.iloc[:7].tolist() == [10] * 7
    assert "weekly" in str(dataset.snapshot().notices[0])
    assert dataset.snapshot(date(2021, 1, 19)).cases.index[-1].date() == date(2021, 1, 16)


def test_a_total_is_never_added_to_its_parts(write):
    counts = waves(20, [p.name for p in PROVINCES.values()])
    for table in (counts, counts.assign(Total=counts.sum(axis=1))):
        snapshot = read_dataset(write(long_table(table, None))).snapshot()
        assert snapshot.cases["00"].tolist() == counts.sum(axis=1).tolist()
        assert snapshot.regions["population"]["00"] == 45_376_763
    by_sex = "date,sex,cases\n2021-01-01,F,2\n2021-01-01,M,3\n2021-01-01,Total,5\n"
    assert cases(write(by_sex), repeated="sum")["series"].tolist() == [5]


def test_some_provinces_are_not_the_country(write):
    assert "2 of the 24 provinces" in notices(write(CLEAN))
    snapshot = read_dataset(
        write(CLEAN + "2021-01-13,Total,1234\n2021-01-14,Total,999\n")
    ).snapshot()
    assert snapshot.regions.loc["00"].tolist() == ["Total", "country", 3_075_646 + 747_610]


@pytest.mark.parametrize("names", [["Córdoba", "La Rioja", "Madrid"], ["Total"]])
def test_foreign_regions_keep_their_names(write, names):
    regions = read_dataset(write(long_table(waves(5, names), None))).snapshot().regions
    assert list(regions.index) == names
    assert regions["population"].isna().all()


def test_a_town_is_not_its_province(write):
    path = write("fecha,provincia,localidad,casos\n2021-03-01,Río Negro,Bariloche,9\n")
    assert list(cases(path).columns) == ["Bariloche, Río Negro"]
    assert list(cases(path, columns={"region": "provincia"}).columns) == ["62"]


@pytest.mark.parametrize(
    ("header", "row", "first"),
    [("año,semana", "2020,{}", "2020-12-13"), ("date", "2020-W{}", "2020-12-14")],
)
def test_numbered_weeks(write, header, row, first):
    rows = [f"{row.format(week)},{count}" for week, count in ((51, 70), (52, 7), (53, 14))]
    days = cases(write("\n".join([f"{header},casos", *rows, ""])))["series"]
    assert (str(days.index[0].date()), days.tolist()) == (first, [10] * 7 + [1] * 7 + [2] * 7)


def test_months_are_refused(write):
    with pytest.raises(DataError, match="rows are months"):
        cases(write(one_region([5, 9, 4, 7], step="MS")))


def test_a_table_names_its_disease(write):
    def read(text, event):
        snapshot = read_dataset(write(text), options=ReadOptions(event=event)).snapshot()
        return snapshot.about.disease, snapshot.cases.iloc[0, 0]

    both = "fecha,evento,casos\n2021-01-01,Dengue,3\n2021-01-01,Covid 19,8\n"
    assert read(both, "dengue") == ("Dengue", 3)
    assert read(both, "covid") == ("COVID-19", 8)
    assert read("fecha,evento,casos\n2021-01-01,,3\n", None) == ("COVID-19", 3)
    assert read(CLEAN, "Zika") == ("Zika", 1234)
    assert read(both, None) == ("Dengue", 3)
    assert set(read_dataset(write(both)).events) == {"Dengue", "COVID-19"}
    with pytest.raises(DataError, match="Use --event"):
        read(both, "Zika")


def test_a_guess_at_thousands_is_reported_and_yields_to_other_columns(write):
    means = "date,cases,population\n2021-01-01,105.143,{0}\n2021-01-02,96.500,{0}\n"
    assert "105.143 was read as thousands" in notices(write(means.format(900000)))
    with pytest.raises(DataError, match="--decimal"):
        cases(write(means.format("900000.000")))
    assert cases(write(means.format("900000.000")), decimal="point").iloc[0, 0] == 105.143


def test_departments_add_up_to_their_province(write):
    counts = waves(5, ["6427", "06441"])
    snapshot = read_dataset(write(long_table(counts, 500_000))).snapshot()
    assert snapshot.cases["06"].tolist() == counts.sum(axis=1).tolist()
    assert snapshot.regions["population"]["06"] == 1_000_000


def test_dates_across_the_top(write):
    counts = waves(9)
    assert cases(write(counts.T.rename_axis("region").to_csv())).to_dict("list") == counts.to_dict(
        "list"
    )


def test_bulletins_add_repeats_and_mean_zero_by_absence(write):
    rows = ["13/03/2020,Chaco,9,2", "13/03/2020,Chaco,9,1", "15/03/2020,Indeterminado,9,-1"]
    text = "\n".join(["fecha,osm_admin_level_4,tot_casosconf,nue_casosconf_diff", *rows, ""])
    found = cases(write(text))
    assert found[["00", "22", "99"]].to_numpy().T.tolist() == [[3, 0, -1], [3, 0, 0], [0, 0, -1]]


@pytest.mark.parametrize(
    ("name", "top", "disease"),
    [
        ("dengue-chaco.csv", "fecha,casos", "Dengue"),
        ("chaco.csv", "Casos de gripe, 2024\nfecha,casos", "Influenza"),
        ("chaco.csv", "Fecha (aaaa-mm-dd),Casos de dengue", "Dengue"),
        ("dengue-y-covid.csv", "fecha,COVID-19 cases", "COVID-19"),
        ("chantal.csv", "fecha,positivos", "COVID-19"),
    ],
)
def test_the_disease_is_the_one_that_the_file_names(write, name, top, disease):
    snapshot = read_dataset(write(f"{top}\n2024-03-01,5\n2024-03-02,3\n", name)).snapshot()
    assert (snapshot.about.disease, snapshot.cases["series"].tolist()) == (disease, [5, 3])


@pytest.mark.parametrize(
    "text",
    [
        "año,SE,casos\n2024,SE 9,70\n2024,se10,14\n",
        "SE,casos\n202409,70\n202410,14\n",
        "semana,casos\n2024-09,70\n2024-SE10,14\n",
        "semana,casos\n9/2024,70\nSE 10-2024,14\n",
        "anio,semana_epidemiologica,cantidad_casos\n2024,9,70\n2024,10,14\n",
        "date,cases\n2024-03-02,70\n2024-03-09,14\n",
    ],
)
def test_ways_of_writing_two_weeks(write, text):
    cases = read_dataset(write(text)).snapshot().cases["series"]
    assert (cases.index[0].date(), cases.tolist()) == (date(2024, 2, 25), [10] * 7 + [2] * 7)


def test_one_numbered_week_is_not_one_day(write):
    assert (
        read_dataset(write("año,SE,casos\n2024,9,70\n")).snapshot().cases["series"].tolist()
        == [10] * 7
    )


def test_each_days_total_is_not_taken_for_a_running_one(write):
    path = write(
        "fecha,total_casos\n" + "".join(f"2024-03-{n},{5 + n % 2}\n" for n in range(10, 30))
    )
    with pytest.raises(DataError, match="often fall"):
        read_dataset(path)
    assert (
        read_dataset(path, options=ReadOptions(counts="daily")).snapshot().cases.sum().item() == 110
    )
