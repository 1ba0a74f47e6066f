"""The Ministry's weekly files of dengue and respiratory infections, by department and age."""

from collections import Counter
from datetime import timedelta

import polars as pl
from epiweeks import Week

from data.messages import DataError, Notice
from data.options import ReadOptions
from data.parsing import limits
from data.parsing.delimited import Source
from data.parsing.sheet import Sheet
from data.parsing.text import code, key
from data.readers.columns import missing_column
from data.readers.epi_weeks import numbered_weeks, spread_weeks
from data.readers.events import choose_event
from data.regions import COUNTRY, UNSPECIFIED, department_name, is_department, place, region_id
from data.release import About, Release, release_of

_ROLES = {
    "year": ("ano", "anio", "aniomin", "year"),
    "week": ("semanasepidemiologicas", "semanaepidemiologica", "sepimin"),
    "event": ("eventonombre", "evento"),
    "cases": ("cantidadcasos", "cantidad"),
    "province_id": ("provinciaid", "idprovindecresidencia"),
    "province": ("provincianombre", "provinciaresidencia"),
    "department_id": ("departamentoid", "iddeptoindecresidencia"),
    "department": ("departamentonombre", "departamentoresidencia"),
}


def recognises(keys: list[str]) -> bool:
    """Whether a header is the weekly layout's, whole or not."""
    marks = {*_ROLES["week"], "eventonombre", "cantidadcasos", "grupoedadid"}
    return len(marks & set(keys)) >= 2


def read(source: Source, name: str, options: ReadOptions) -> list[Release]:
    """Read one event's cases into a release for each year, each week spread over its days."""
    roles = _roles(source, options)
    sheet = Sheet(source, options)
    sheet.drop_labelled_totals(range(source.width))
    _mend_swapped(sheet, roles)
    event = choose_event(sheet, roles["event"])
    sheet.leave_out(sheet.numbers(roles["cases"]).is_null(), Notice("no figure for cases"))
    regions, names = _regions(sheet, roles)
    rows = pl.DataFrame({"region": regions, "cases": sheet.numbers(roles["cases"])})
    rows = rows.with_columns(**numbered_weeks(sheet, roles["year"], roles["week"]))
    sheet.report.counted = rows.height
    if not rows["cases"].abs().sum():
        raise DataError("Every count of cases is zero or empty. Check the cases column.")
    weeks = rows.group_by("year", "region", "date").agg(pl.col("cases").sum())
    releases = []
    for part in weeks.sort("year").partition_by("year"):
        end = part["date"].sort()[-1] + timedelta(6)
        about = About(
            kind="weekly",
            source=name,
            date=end,
            start=Week(part["year"][0], 1).startdate(),
            end=end,
            report=sheet.report,
            names=names,
            disease=event,
            weekly=True,
        )
        days = spread_weeks(part, ["cases"], [], additive=True).filter(pl.col("cases") != 0)
        cells = days.rename({"cases": "count"}).with_columns(measure=pl.lit("cases"))
        releases.append(release_of(about, cells.sort("region", "date")))
    return releases


def _roles(source: Source, options: ReadOptions) -> dict[str, int]:
    roles = {}
    for role, names in _ROLES.items():
        wanted = [key(options.columns[role])] if role in options.columns else names
        if found := [source.keys.index(name) for name in wanted if name in source.keys]:
            roles[role] = found[0]
        elif role in ("year", "week", "event", "cases") or (
            role == "province" and "province_id" not in roles
        ):
            raise missing_column(role, source.header)
    return roles


def _mend_swapped(sheet: Sheet, roles: dict[str, int]) -> None:
    week, event = (pl.col(str(roles[role])) for role in ("week", "event"))
    numeric = {
        role: sheet.mapped(roles[role], lambda cell: code(cell) is not None, pl.Boolean())
        for role in ("week", "event")
    }
    swapped = numeric["event"] & ~numeric["week"]
    if swapped.any():
        sheet.frame = sheet.frame.with_columns(
            pl.when(swapped).then(event).otherwise(week).alias(str(roles["week"])),
            pl.when(swapped).then(week).otherwise(event).alias(str(roles["event"])),
        )
        notice = Notice(
            "{n} rows had the week and the event swapped, and were mended.", n=int(swapped.sum())
        )
        sheet.report.notices.append(notice)


def _regions(sheet: Sheet, roles: dict[str, int]) -> tuple[pl.Series, dict[str, str]]:
    order = ("province_id", "province", "department_id", "department")
    blank = pl.Series([""] * sheet.frame.height)
    labels = list(zip(*(sheet.text(roles[r]) if r in roles else blank for r in order), strict=True))
    found, spellings = {}, Counter[tuple[str, str]]()
    for label, rows in Counter(labels).items():
        province_id, province_name, department_id, department = label
        province = region_id(province_id) or region_id(province_name) or UNSPECIFIED
        province = UNSPECIFIED if province == COUNTRY else province[:2]
        # An unnamed department often carries its province's code, which is no department's.
        number = code(department_id)
        named = department_name(department)
        found[label] = place(province, number if named or (number or 0) >= 1000 else None)
        if named and is_department(found[label]):
            spellings[found[label], named] += rows
    limits.check_regions(len(set(found.values())))
    regions = pl.Series([found[label] for label in labels])
    if n := int((regions.str.len_chars() == 2).sum()):
        notice = Notice("{n} rows have no usable department, and count in their province.", n=n)
        sheet.report.notices.append(notice)
    names = {region: name for (region, name), _ in reversed(spellings.most_common())}
    # CABA's communes are named by their code, which some files give with another's name.
    return regions, names | {r: f"Comuna {int(r[2:])}" for r in names if r.startswith("02")}
