import gc
import io
import os
import sys
from pathlib import Path
from typing import NamedTuple

import pandas as pd
import pytest
from hypothesis import settings

from vigia import cli
from vigia.translations import set_language

ROOT = Path(__file__).parents[1]
os.environ.update(VIGIA_OFFLINE="1", VIGIA_LANG="en", NO_PROXY="127.0.0.1")
settings.register_profile("vigia", derandomize=True, deadline=None, max_examples=40, database=None)
settings.load_profile("vigia")


def pytest_collection_finish():
    """The libraries' million objects stay to the end, so no collection need walk them."""
    gc.freeze()


@pytest.fixture(autouse=True)
def home(tmp_path, monkeypatch):
    """An empty store for each test, which also starts in English."""
    monkeypatch.setenv("VIGIA_HOME", str(tmp_path / "home"))
    set_language(None)
    return tmp_path / "home"


@pytest.fixture(scope="session")
def real_data():
    """The folder of real public files, which is read in place."""
    folder = Path(os.environ.get("VIGIA_TEST_DATA", ROOT.parent / "shared" / "data"))
    if not folder.is_dir():
        pytest.skip(f"no real data in {folder}; set VIGIA_TEST_DATA")
    return folder.resolve()


@pytest.fixture(scope="session")
def provinces(real_data):
    """Daily cases and populations of the country ("00") and provinces, read without Vigía."""
    table = pd.read_csv(real_data / "provinces_daily.csv", parse_dates=["fecha"])
    table["id"] = table["provincia_id"].map("{:02d}".format)
    table = table[table["id"] != "99"]
    cases = table.pivot_table(index="fecha", columns="id", values="casos").astype(float)
    return cases, table.groupby("id")["poblacion"].first().astype(float)


@pytest.fixture
def write(tmp_path):
    """Write text or bytes to a file in the test's folder."""

    def write_file(content, name="cases.csv"):
        path = tmp_path / name
        path.write_bytes(content.encode() if isinstance(content, str) else content)
        return path

    return write_file


@pytest.fixture
def vigia(monkeypatch, capsysbinary):
    """Run a command in this process."""

    def run(*arguments):
        monkeypatch.setattr(sys, "argv", ["vigia", *map(str, arguments)])
        with pytest.raises(SystemExit) as stop:
            cli.run()
        out, err = capsysbinary.readouterr()
        return Result(stop.value.code, out.decode(), err.decode())

    return run


@pytest.fixture(scope="session")
def needs():
    """Skip a test for want of a program; with VIGIA_REQUIRE_TOOLS, fail it."""

    def check(found, name):
        if not found:
            stop = pytest.fail if os.environ.get("VIGIA_REQUIRE_TOOLS") else pytest.skip
            stop(f"{name} is not installed")

    return check


class Result(NamedTuple):
    code: int
    out: str
    err: str

    @property
    def table(self):
        assert self.code == 0, self.err
        ids = {"region_id": str, "location": str}
        return pd.read_csv(io.StringIO(self.out), dtype=ids)
