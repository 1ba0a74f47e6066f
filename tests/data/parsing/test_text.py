from datetime import date

import pytest

from data.dataset import read_dataset
from data.messages import DataError
from data.parsing.dates import parse_date
from data.parsing.encodings import mend_misread

PLACES = ["Añatuya", "José María", "Paraná", "PERÚ", "ÍTALO GÜEMES", "Itapúa", "León"]


def misread(text, page):
    return "".join(bytes([n]).decode(page, "ignore") or chr(n) for n in text.encode())


SAVED = {
    "cp850": lambda text: text.encode("cp850"),
    "cp1252": lambda text: text.encode("cp1252"),
    "misread": lambda text: misread("\ufeff" + text, "cp1252"),
    "misread as latin-1": lambda text: misread(text, "latin-1"),
    "misread twice": lambda text: misread(misread(text, "cp1252"), "cp1252"),
}


@pytest.mark.parametrize("saved", SAVED)
@pytest.mark.parametrize("places", [PLACES, ["José"], ["PERÚ"], ["Yucatán"]])
def test_accents_survive(write, saved, places):
    text = "date,region,cases\n" + "".join(f"2021-03-01,{place},5\n" for place in places)
    assert set(read_dataset(write(SAVED[saved](text))).snapshot().cases) == set(places)


def test_another_scripts_code_page_is_refused(write):
    with pytest.raises(DataError, match="--encoding"):
        read_dataset(write("date,region,cases\n2021-03-01,コゴスエ,5\n".encode("cp932")))


def test_true_accents_are_not_mended():
    assert mend_misread("SÃO PAULO, Ângulo, naïve, câmara") == "SÃO PAULO, Ângulo, naïve, câmara"


@pytest.mark.parametrize("cell", ["24JUN2021:00:00:00.000000", "24jun21", "24-Jun-2021 10:30"])
def test_dates_as_sas_writes_them(cell):
    assert parse_date(cell) == date(2021, 6, 24)
