"""The public sources: download, check, and only then store."""

import hashlib
import os
import threading
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import Literal, NamedTuple

import httpx
from filelock import FileLock

from data.dataset import Dataset
from data.files import writing_to
from data.messages import DataError, Progress, no_progress
from data.options import ReadOptions
from data.readers import read_releases
from data.readers.departments import read_departments
from data.sample import SAMPLE, covid_sample
from data.sources.download import discard, download
from data.store import Store
from data.weather import read_weather, save_weather

CaseSource = Literal["ministry", "bulletins"]
WEATHER_YEARS = range(2010, 2022)
FIRST_START_SECONDS = 2.0


class Address(NamedTuple):
    """Where a file is published, and its SHA-256 if it can never change."""

    url: str
    sha256: str | None = None


_GITHUB = "https://raw.githubusercontent.com"
ADDRESSES = {
    "ministry": [
        Address("https://sisa.msal.gov.ar/datos/descargas/covid-19/files/Covid19Casos.zip")
    ],
    "bulletins": [
        Address(
            f"{_GITHUB}/WilsonLombardo/Modelo-SIR-Mejorado-con-Machine-Learning-Gradient-Boosting-"
            "Regressor-COVID-19-Argentina/4e04c6b2943b2dcd02de8c36800651a1001e968d/"
            "Covid19arData%20-%20historico.csv",
            "b2324aaa838e44006de7efce8b9b75e2ee733a776f5e245db0a93fa538e60de4",
        ),
        Address(
            "https://docs.google.com/spreadsheets/d/16-bnsDdmmgtSxdWbVMboIHo5FRuz76DBxsz_BbsEVWA/"
            "export?format=csv&gid=0"
        ),
    ],
    "departments": [
        Address(
            f"{_GITHUB}/covid19datahub/COVID19/751c3d9a54c68212751ec05dc3b1c93fe62daad4/"
            "inst/extdata/db/ARG.csv",
            "cfca68d34db936878f8eac7c1ff7a5116950f2a56a05717ccb587aa7b5fb987c",
        )
    ],
    "weather": [
        Address(
            f"{_GITHUB}/Repastero/GeoAedesAegypti/30971783281667a26bd5bcb07111c3f81c7edc27/"
            "data/YYYY-weather.csv"
        )
    ],
}
_CREDITS = {
    "ministry": "Ministerio de Salud de la Nación, Covid19Casos",
    "bulletins": "Ministerio de Salud; Covid19arData, Sistemas Mapache (CC BY 4.0)",
}


def offline() -> bool:
    """Whether VIGIA_OFFLINE forbids downloads from the default addresses."""
    return os.environ.get("VIGIA_OFFLINE", "").lower() not in ("", "0", "false")


def fetch_cases(
    store: Store, what: CaseSource, url: str | None = None, progress: Progress = no_progress
) -> Dataset:
    """Download the line list or the bulletins, and store it as a release under that name."""
    with _downloaded(store, what, _addresses(what, url), progress) as path:
        releases = read_releases(path, ReadOptions(), progress, url or _CREDITS[what])
        if releases[0].about.kind != {"ministry": "line-list", "bulletins": "bulletins"}[what]:
            raise DataError(
                "The download is not the {what} file. Check the address, or save the file and "
                "ingest it.",
                what=what,
            )
    return store.add(what, releases)


def fetch_departments(
    store: Store, url: str | None = None, progress: Progress = no_progress
) -> int:
    """Download and store the departments' populations; gives how many there are."""
    with _downloaded(store, "departments", _addresses("departments", url), progress) as path:
        populations = read_departments(path)
    store.save_document("departments", populations, merge=True)
    return len(populations)


def fetch_weather(
    store: Store,
    url: str | None = None,
    progress: Progress = no_progress,
    years: Sequence[int] = WEATHER_YEARS,
) -> int:
    """Download and store daily weather; gives the days. `YYYY` in the address is each year."""
    pattern = _addresses("weather", url)[0].url
    urls = list(dict.fromkeys(pattern.replace("YYYY", str(year)) for year in years))
    parts = []
    for done, one in enumerate(urls, 1):
        with _downloaded(store, "weather", [Address(one)], no_progress) as path:
            year = years[done - 1] if "YYYY" in pattern or len(years) == 1 else None
            parts.append(read_weather(path, year=year, name=one.rpartition("/")[2]))
        progress(done, len(urls))
    save_weather(store, parts)
    return sum(len(part) for part in parts)


def first_start(store: Store, progress: Progress = no_progress) -> None:
    """Fill an empty store with the bulletins or, with no network, with the simulated sample."""
    if store.names():
        return
    if not offline() and _within(FIRST_START_SECONDS, lambda: _reach(ADDRESSES["bulletins"][0])):
        with suppress(DataError):
            fetch_cases(store, "bulletins", progress=progress)
    if not store.names():
        store.add(SAMPLE, covid_sample().releases)


def _reach(address: Address) -> None:
    httpx.head(address.url, timeout=FIRST_START_SECONDS)


def _within(seconds: float, task: Callable[[], None]) -> bool:
    """Whether a request ends well in time. A name look-up obeys no time-out, hence the thread."""
    done = threading.Event()

    def run() -> None:
        with suppress(httpx.HTTPError):
            task()
            done.set()

    thread = threading.Thread(target=run, daemon=True)
    thread.start()
    thread.join(seconds)
    return done.is_set()


def _addresses(what: str, url: str | None) -> list[Address]:
    if not url and offline():
        raise DataError(
            "Downloads are turned off by VIGIA_OFFLINE. Unset it, give an address with --url, "
            "or load a file."
        )
    return [Address(url)] if url else ADDRESSES[what]


@contextmanager
def _downloaded(
    store: Store, what: str, addresses: list[Address], progress: Progress
) -> Iterator[Path]:
    """The first address that works, as a file that lasts for the block.

    A download that stops halfway is kept for the next try to resume.
    """
    store.names()  # refuses a store that could not take the result
    target = store.home / "downloads" / f"{what}.part"
    with writing_to(target.parent):
        target.parent.mkdir(parents=True, exist_ok=True)
        with FileLock(target.with_suffix(".lock")):
            for address in addresses:
                try:
                    download(address.url, target, progress)
                    _check_digest(target, address)
                    break
                except DataError:
                    if address is addresses[-1]:
                        raise
            try:
                yield target
            finally:
                discard(target)


def _check_digest(target: Path, address: Address) -> None:
    if address.sha256 and hashlib.sha256(target.read_bytes()).hexdigest() != address.sha256:
        discard(target)
        raise DataError(
            "The file at {url} is not the one expected: its SHA-256 differs. Try again later.",
            url=address.url,
        )
