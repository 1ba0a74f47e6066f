import errno
import json
import os
import shutil
import subprocess
import sys
from datetime import date
from pathlib import Path

import pytest

from data.dataset import read_dataset
from data.messages import DataError
from data.sample import covid_sample
from data.store import Store, name_for
from data.weather import stored_weather
from tests.made_up import line_list, long_table, outbreak, waves
from vigia.results.rt_weights import chosen_weights, keras_file


@pytest.fixture
def store(write):
    store = Store()
    store.add("first", read_dataset(write(long_table(waves(30)))).releases)
    return store


def contents(home):
    return {p.name: p.read_bytes() for p in home.rglob("*") if p.is_file() and p.name != "lock"}


def test_what_is_stored_opens_whole(write):
    read = read_dataset(write(line_list(outbreak(people=300), "2020-06-30")))
    stored = Store().add("cases", read.releases)
    for day in (None, date(2020, 6, 1)):
        assert stored.snapshot(day).cases.equals(read.snapshot(day).cases)
    assert stored.about.to_json() == read.about.to_json()


def test_releases_are_kept_but_not_repeated_and_change_the_version(store, write):
    before, longer = store.open("first"), read_dataset(write(long_table(waves(40))))
    store.add("first", longer.releases)
    after = store.add("first", longer.releases)
    assert len(after.releases) == 2
    assert after.version != before.version
    assert after.snapshot(date(2021, 2, 5)).cases.equals(before.snapshot().cases)
    store.save_document("departments", {"62021": 1})
    assert store.open("first").version != after.version


def test_simulated_data_cannot_join_real(store):
    with pytest.raises(DataError, match="different kinds of data"):
        store.add("first", covid_sample().releases)


def test_select_and_remove(store, home):
    store.add("second", store.open("first").releases)
    store.select("first")
    assert store.active() == "first"
    store.remove("first")
    assert (store.names(), store.active()) == (["second"], "second")
    assert len(list(home.rglob("*.parquet"))) == 1


@pytest.mark.parametrize("name", ["../up", "/etc/x", "a/b", "a\\b", "..", "", " a", "x" * 65])
def test_a_name_cannot_leave_the_store(store, name):
    with pytest.raises(DataError, match="cannot name a dataset"):
        store.add(name, store.open("first").releases)
    assert "/" not in name_for(name)
    assert store.add(name_for(name), store.open("first").releases).name == store.active()


@pytest.mark.parametrize("failing_write", [1, 2])
def test_a_full_disk_changes_nothing(store, home, monkeypatch, failing_write):
    before, releases, writes = contents(home), store.open("first").releases, iter(range(1, 9))

    def full(descriptor):
        if next(writes) == failing_write:
            raise OSError(errno.ENOSPC, "No space left on device")

    monkeypatch.setattr(os, "fsync", full)
    with pytest.raises(DataError, match="No space left"):
        store.add("second", releases)
    assert contents(home) == before


def test_a_kill_before_the_manifest_is_replaced_changes_nothing(store, home):
    script = """
import os, pathlib
from data.store import Store
replace = pathlib.Path.replace
pathlib.Path.replace = lambda p, to: os._exit(9) if to.name == "manifest.json" else replace(p, to)
Store().add("second", Store().open("first").releases)
"""
    before = contents(home)
    assert subprocess.run([sys.executable, "-c", script], check=False).returncode == 9
    assert (store.names(), store.active()) == (["first"], "first")
    store.select("first")  # any change sweeps up what the kill left
    assert contents(home) == before


def test_two_processes_lose_nothing(store):
    script = """
import sys
from data.store import Store
for n in range(8):
    Store().add(f"{sys.argv[1]}{n}", Store().open("first").releases)
"""
    writers = [subprocess.Popen([sys.executable, "-c", script, name]) for name in "ab"]
    assert [writer.wait() for writer in writers] == [0, 0]
    assert len([store.open(name, verify=True) for name in store.names()]) == 17


def test_a_damaged_dataset_is_named_and_the_rest_open(store, home, vigia):
    store.add("second", store.open("first").releases)
    damaged = next(home.rglob("first-*.parquet"))
    damaged.write_bytes(damaged.read_bytes()[:-9])
    assert vigia("datasets").table["status"].tolist() == ["damaged", "ok"]
    assert '"first" is damaged' in vigia("cases", "first").err
    assert len(vigia("cases", "second").table) == 90
    assert vigia("datasets", "remove", "first").code == 0


def test_a_newer_store_is_refused_untouched(store, home):
    releases, path = store.open("first").releases, home / "manifest.json"
    path.write_text(json.dumps({"format": 2}))
    before = contents(home)
    for attempt in (store.names, lambda: store.add("x", releases), lambda: store.remove("first")):
        with pytest.raises(DataError, match="newer version"):
            attempt()
    assert contents(home) == before


def test_files_whose_manifest_is_lost_are_not_swept_away(store, home):
    kept = next(home.rglob("*.parquet")).name
    (home / "manifest.json").unlink()
    store.save_document("departments", {})
    assert kept in contents(home)


def test_a_store_of_format_1_opens_whole(home):
    """The folder was written by the first release, from simulated data. Never regenerate it."""
    shutil.copytree(Path(__file__).parent / "store_format_1", home)
    store = Store()
    expected = json.loads((home / "expected.json").read_text())
    assert (store.names(), store.active()) == (sorted(expected["cases"]), "sample")
    for name, total in expected["cases"].items():
        dataset = store.open(name, verify=True)
        assert dataset.about.simulated
        assert dataset.snapshot().cases["00"].sum() == total
    assert [r.about.date for r in store.open("sample").releases] == [
        date(2020, 4, 20),
        date(2020, 4, 30),
    ]
    assert store.open("sample").snapshot().outcomes.keys() == {"deaths", "icu", "tests"}
    assert store.open("sample").populations == {"62021": 160_000}
    assert list(chosen_weights(store, "3").values) == expected["weights"]
    assert keras_file(store, 3).startswith(b"PK")
    assert stored_weather(store).to_numpy().tolist() == expected["weather"]
