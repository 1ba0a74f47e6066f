"""Where each source is published, and whose it is."""

import os
from typing import Literal, NamedTuple

from data.messages import DataError

Source = Literal[
    "ministry", "bulletins", "who", "dengue", "respiratory", "departments", "boundaries", "weather"
]
DOCUMENTS: tuple[Source, ...] = ("departments", "boundaries", "weather")  # the rest are datasets
WEATHER_YEARS = range(2010, 2022)


class Address(NamedTuple):
    """Where a file is published, and its SHA-256 if it can never change."""

    url: str
    sha256: str | None = None


_GITHUB = "https://raw.githubusercontent.com"
_GEOAR = (
    f"{_GITHUB}/PoliticaArgentina/data_warehouse/58ffc267906f5a2fef3d8eab748c49d843aa19a3/"
    "geoAr/data"
)
_HEALTH, _STATE = "https://datos.salud.gob.ar", "https://datos.gob.ar"
PACKAGE = "api/3/action/package_show?id="
LINE_LIST_PAGE = f"{_HEALTH}/dataset/covid-19-casos-registrados-en-la-republica-argentina"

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
    "who": [
        Address(
            "https://srhdpeuwpubsa.blob.core.windows.net/whdh/COVID/WHO-COVID-19-global-data.csv"
        )
    ],
    "dengue": [
        Address(f"{_HEALTH}/{PACKAGE}vigilancia-de-dengue-y-zika"),
        Address(f"{_STATE}/{PACKAGE}b16ebe9d-8ef8-5a02-9b32-a0e0f2af1919"),
    ],
    "respiratory": [
        Address(f"{_HEALTH}/{PACKAGE}vigilancia-de-infecciones-respiratorias-agudas"),
        Address(f"{_STATE}/{PACKAGE}570637ed-baaf-5050-8631-a12b51096006"),
    ],
    "departments": [
        Address(
            f"{_GITHUB}/covid19datahub/COVID19/751c3d9a54c68212751ec05dc3b1c93fe62daad4/"
            "inst/extdata/db/ARG.csv",
            "cfca68d34db936878f8eac7c1ff7a5116950f2a56a05717ccb587aa7b5fb987c",
        )
    ],
    # Two files, and not two choices.
    "boundaries": [
        Address(
            f"{_GEOAR}/provincias_simplified.geojson",
            "c90282036a3baa7aa290abc6afcb7cb89ad27a56c6cf5dcab8201f5f60f884ca",
        ),
        Address(
            f"{_GEOAR}/localidades_simplified.geojson",
            "dc39a625ea6b8f3923865a0e6d2913920f1dd274eae74d78937453f89ca0c0fd",
        ),
    ],
    "weather": [
        Address(
            f"{_GITHUB}/Repastero/GeoAedesAegypti/30971783281667a26bd5bcb07111c3f81c7edc27/"
            "data/YYYY-weather.csv"
        )
    ],
}
_MINISTRY = "Ministerio de Salud de la Nación"
CREDITS = {
    "ministry": f"{_MINISTRY}, Covid19Casos",
    "bulletins": "Ministerio de Salud; Covid19arData, Sistemas Mapache (CC BY 4.0)",
    "who": "World Health Organization, COVID-19 global data",
    "dengue": _MINISTRY,
    "respiratory": f"{_MINISTRY} (CC BY 4.0)",
}


def offline() -> bool:
    """Whether VIGIA_OFFLINE forbids downloads from the default addresses."""
    return os.environ.get("VIGIA_OFFLINE", "").lower() not in ("", "0", "false")


def addresses_of(source: Source, url: str | None) -> list[Address]:
    """The given address, or else the source's own in order of choice."""
    if not url and offline():
        raise DataError(
            "Downloads are turned off by VIGIA_OFFLINE. Unset it, give an address with --url, "
            "or load a file."
        )
    return [Address(url)] if url else ADDRESSES[source]
