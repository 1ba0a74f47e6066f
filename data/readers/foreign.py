"""Places outside Argentina: countries, the totals of several, and the states of the US."""

import re
from collections.abc import Iterable
from functools import cache
from typing import Any

from data.parsing.text import is_total, key, tidy

# FIPS code, postal code, name and population in the 2020 census (US Census Bureau).
_US_STATES = """
01 AL Alabama 5024279; 02 AK Alaska 733391; 04 AZ Arizona 7151502; 05 AR Arkansas 3011524
06 CA California 39538223; 08 CO Colorado 5773714; 09 CT Connecticut 3605944; 10 DE Delaware 989948
11 DC District of Columbia 689545; 12 FL Florida 21538187; 13 GA Georgia 10711908
15 HI Hawaii 1455271; 16 ID Idaho 1839106; 17 IL Illinois 12812508; 18 IN Indiana 6785528
19 IA Iowa 3190369; 20 KS Kansas 2937880; 21 KY Kentucky 4505836; 22 LA Louisiana 4657757
23 ME Maine 1362359; 24 MD Maryland 6177224; 25 MA Massachusetts 7029917; 26 MI Michigan 10077331
27 MN Minnesota 5706494; 28 MS Mississippi 2961279; 29 MO Missouri 6154913; 30 MT Montana 1084225
31 NE Nebraska 1961504; 32 NV Nevada 3104614; 33 NH New Hampshire 1377529; 34 NJ New Jersey 9288994
35 NM New Mexico 2117522; 36 NY New York 20201249; 37 NC North Carolina 10439388
38 ND North Dakota 779094; 39 OH Ohio 11799448; 40 OK Oklahoma 3959353; 41 OR Oregon 4237256
42 PA Pennsylvania 13002700; 44 RI Rhode Island 1097379; 45 SC South Carolina 5118425
46 SD South Dakota 886667; 47 TN Tennessee 6910840; 48 TX Texas 29145505; 49 UT Utah 3271616
50 VT Vermont 643077; 51 VA Virginia 8631393; 53 WA Washington 7705281; 54 WV West Virginia 1793716
55 WI Wisconsin 5893718; 56 WY Wyoming 576851; 72 PR Puerto Rico 3285874
"""
_STATES = re.findall(r"(\d\d) ([A-Z]{2}) (\D+) (\d+)", _US_STATES)
STATE_BY_FIPS = {int(fips): name for fips, _, name, _ in _STATES}
STATE_BY_POSTAL_CODE = {postal: name for _, postal, name, _ in _STATES}
_STATE_POPULATIONS = {key(name): float(people) for _, _, name, people in _STATES}
_UNITED_STATES = ("us", "usa", "unitedstates")

# The names that Johns Hopkins and Our World in Data use, and the countryinfo package lacks.
_OTHER_NAMES = {
    **dict.fromkeys(_UNITED_STATES, "US"),
    **{"uk": "GB", "koreasouth": "KR", "koreanorth": "KP", "westbankandgaza": "PS"},
    **{"kosovo": "XK", "vatican": "VA", "micronesia": "FM", "micronesiacountry": "FM"},
    **{"democraticrepublicofcongo": "CD", "congo": "CG", "mainlandchina": "CN"},
}
_SEVERAL_COUNTRIES = re.compile(
    r"(world|global|mundo|africa|asia|europ[ea]|(north|south)?americas?|oceania)(excl.*)?"
    r"|europeanunion\d*|(high|low|(upper|lower)middle)income(countries)?"
)


def describe(labels: Iterable[str]) -> tuple[dict[str, float], list[str]]:
    """The populations of a file's places, and those of them that are totals.

    Places count as countries, or as US states, only if at least half are: Georgia is both.
    """
    labels = list(labels)
    totals = [label for label in labels if is_total(label)]
    groups = [label for label in labels if _SEVERAL_COUNTRIES.fullmatch(key(label))]
    single = [label for label in labels if label not in (*totals, *groups)]
    nation = [label for label in single if key(label) in _UNITED_STATES]
    states = {s: _STATE_POPULATIONS[key(s)] for s in single if key(s) in _STATE_POPULATIONS}
    countries = {c: code for c in single if (code := _codes().get(key(c)))}
    people: dict[str, float] = {}
    if len(states) > len(countries) - len(nation) and 2 * len(states) >= len(single):
        people = states | dict.fromkeys(nation, sum(_STATE_POPULATIONS.values()))
        totals += nation
    elif len(countries) > len(states) and 2 * len(countries) >= len(single):
        people = country_populations(countries)
    if countries or not single or len(groups) > 1:
        totals += groups
    return people, sorted(totals) if len(labels) > 1 else []


def country_populations(codes: dict[str, str]) -> dict[str, float]:
    """From labels with their ISO codes to the World Bank's populations, or else countryinfo's."""
    from pypopulation import get_population

    found = {
        label: get_population(code) or _territories().get(code.upper(), ("", 0))[1]
        for label, code in codes.items()
    }
    return {label: float(people) for label, people in found.items() if people}


def country_name(code: str) -> str:
    """The English name for a two-letter ISO code, or "" for an unknown one."""
    return _territories().get(tidy(code).upper(), ("", 0))[0]


def _countries() -> list[Any]:
    from countryinfo import CountryInfo

    return [c for c in CountryInfo.all().values() if c.get("ISO", {}).get("alpha2")]


@cache
def _territories() -> dict[str, tuple[str, int]]:
    return {
        country["ISO"]["alpha2"]: (country["name"], country.get("population") or 0)
        for country in _countries()
    }


@cache
def _codes() -> dict[str, str]:
    """ISO codes by name, in English or Spanish. Short spellings are codes, which states share."""
    codes = {
        key(name): country["ISO"]["alpha2"]
        for country in _countries()
        for name in (*country.get("altSpellings", []), country.get("translations", {}).get("es"))
        if len(key(name)) > 3
    }
    return codes | {key(name): code for code, (name, _) in _territories().items()} | _OTHER_NAMES
