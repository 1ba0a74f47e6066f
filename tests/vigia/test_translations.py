import ast
import ctypes
import re
import string
import tomllib
from datetime import date
from pathlib import Path
from types import SimpleNamespace

import pytest

from analytics.messages import InputError
from vigia.translations import catalogue, day, language, number, say, set_language, singulars, t

ROOT = Path(__file__).parents[2]
MARKERS = {"t", "phrase", "InputError", "Remark", "DataError", "Notice", "Question"}


def marked_texts():
    """Map each literal that the source marks for translation to the file that holds it."""
    found = {}
    folders = ("analytics", "data", "nets", "pages", "vigia")
    for path in [*ROOT.glob("app.py"), *(p for f in folders for p in (ROOT / f).rglob("*.py"))]:
        for node in ast.walk(ast.parse(path.read_text(encoding="utf-8"))):
            if isinstance(node, ast.Call) and getattr(node.func, "id", "") in MARKERS:
                assert not isinstance(node.args[0], ast.JoinedStr | ast.IfExp), (path, node.lineno)
                if isinstance(node.args[0], ast.Constant):
                    found[node.args[0].value] = str(path.relative_to(ROOT))
    return found


def fields(template):
    return {name for _, name, _, _ in string.Formatter().parse(template) if name}


def test_every_text_has_its_spanish():
    assert {text: at for text, at in marked_texts().items() if text not in catalogue()} == {}


def test_no_translation_is_left_over():
    assert set(catalogue()) - set(marked_texts()) == set()


def test_translations_keep_their_fields():
    assert [text for text, spanish in catalogue().items() if fields(text) != fields(spanish)] == []


def test_catalogues_do_not_disagree():
    for path in (ROOT / "vigia/translations/es").glob("*.toml"):
        entries = tomllib.loads(path.read_text(encoding="utf-8"))
        assert [text for text, spanish in entries.items() if catalogue()[text] != spanish] == []


@pytest.mark.parametrize(
    ("code", "n", "expected"),
    [
        ("en", 1, "1 case has no place, and counts only in the total."),
        ("en", "21", "21 cases have no place, and count only in the total."),
        ("es", "1", "1 caso no tiene lugar, y cuenta solo en el total."),
        ("es", "1,0", "1,0 casos no tienen lugar, y cuentan solo en el total."),
    ],
)
def test_a_text_agrees_with_its_count(code, n, expected):
    set_language(code)
    assert t("{n} cases have no place, and count only in the total.", n=n) == expected


@pytest.mark.parametrize(
    ("code", "plurals"),
    [("en", "cases|days|rows|runs"), ("es", "casos|días|filas|corridas")],
)
def test_no_text_counts_one_in_the_plural(code, plurals):
    set_language(code)
    said = [t(text, **dict.fromkeys(fields(text), 1)) for text in catalogue()]
    assert [text for text in said if re.search(rf"\b1 ({plurals})\b", text)] == []


def test_countries_are_named_in_the_language():
    names = "Germany, Chaco, Peru"
    assert t("Most affected: {names}.", names=names) == "Most affected: Germany, Chaco, Peru."
    set_language("es")
    assert t("Most affected: {names}.", names=names).endswith(": Alemania, Chaco, Perú.")
    assert "Corea del Sur" in t("Risk diagram: {region}, to {day}", region="Korea, South", day="")


def test_a_singular_keeps_the_other_fields():
    forms = singulars("en") + singulars("es")
    assert [form for form in forms if not fields(form[1]) <= fields(form[0])] == []


def test_numbers_dates_and_errors_follow_the_language():
    error = InputError("The tests per 100,000 (DTL) cannot be negative; got {n}.", n=-1)
    assert (number(1234.5, 1), day(date(2021, 1, 2))) == ("1,234.5", "2 Jan 2021")
    assert say(error) == str(error) == "The tests per 100,000 (DTL) cannot be negative; got -1."
    set_language("es")
    assert (number(1234.5, 1), day(date(2021, 1, 2))) == ("1.234,5", "2 ene 2021")
    assert "negativ" in say(error)
    assert "cannot" not in say(error)


@pytest.mark.parametrize(
    ("display", "setting", "expected"),
    [(0x2C0A, None, "es"), (0x0C0A, None, "es"), (0x0409, None, "en"), (0x2C0A, "en", "en")],
    ids=["Argentina", "Spain", "United States", "overridden"],
)
def test_windows_gives_its_display_language(monkeypatch, display, setting, expected):
    for name in ("VIGIA_LANG", "LC_ALL", "LC_MESSAGES", "LANG"):
        monkeypatch.delenv(name, raising=False)
    if setting:
        monkeypatch.setenv("VIGIA_LANG", setting)
    kernel = SimpleNamespace(GetUserDefaultUILanguage=lambda: display)
    monkeypatch.setattr(ctypes, "windll", SimpleNamespace(kernel32=kernel), raising=False)
    monkeypatch.setattr("vigia.translations.sys", SimpleNamespace(platform="win32"))
    assert language() == expected


def test_one_incomplete_week_is_not_named_twice():
    (text,) = [one for one in catalogue() if "incomplete: the last is assumed" in one]
    assert t(text, n=1, share=46).startswith("The last week is incomplete: it is assumed to hold")
    set_language("es")
    assert t(text, n=1, share=46).startswith(
        "La última semana está incompleta: se supone que tiene"
    )
