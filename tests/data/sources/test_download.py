"""Retries and resume, by RFC 9110."""

import gzip
import os
import random
from email.utils import formatdate

import pytest

from data.messages import DataError, no_progress
from data.sources import download as downloading
from data.sources.download import download

OLD, NEW = random.Random(1).randbytes(3500), random.Random(2).randbytes(3500)
LONG_AGO = "Mon, 01 Jan 2024 00:00:00 GMT"


@pytest.fixture
def target(tmp_path):
    return tmp_path / "file.part"


def cut_short(server, target):
    """Leave the first 1,000 bytes of OLD."""
    url, server.script = server.put("/file", OLD), ["cut", 404]
    with pytest.raises(DataError, match="HTTP 404"):
        download(url, target, no_progress)
    server.requests.clear()
    return url


def test_a_cut_connection_resumes_with_progress(server, target):
    server.script, seen = ["cut", 503, "cut"], []
    download(server.put("/file", OLD), target, lambda *at: seen.append(at))
    assert target.read_bytes() == OLD
    assert server.asked("Range") == [None, "bytes=1000-", "bytes=1000-", "bytes=2000-"]
    assert (seen[0], seen[-1]) == ((1000, 3500), (3500, 3500))


@pytest.mark.parametrize(
    ("validators", "if_range"),
    [
        ({"ETag": '"1"'}, '"1"'),
        ({"Last-Modified": LONG_AGO}, LONG_AGO),
        ({}, None),
        ({"ETag": 'W/"1"'}, None),
        ({"ETag": 'W/"1"', "Last-Modified": LONG_AGO}, None),
        ({"Last-Modified": "now"}, None),
    ],
)
def test_only_a_strong_validator_resumes(server, target, validators, if_range):
    now = formatdate(usegmt=True)
    server.validators = lambda body: {k: v.replace("now", now) for k, v in validators.items()}
    download(cut_short(server, target), target, no_progress)
    assert server.asked("If-Range") == [if_range]
    assert server.asked("Range") == ["bytes=1000-" if if_range else None]
    assert target.read_bytes() == OLD


@pytest.mark.parametrize("fault", ["none", "no validator", "ignores If-Range", "ignores Range"])
def test_a_changed_file_of_the_same_size_is_never_spliced(server, target, fault):
    server.conditions, server.ranges = fault != "ignores If-Range", fault != "ignores Range"
    if fault == "no validator":
        server.validators = lambda body: {}
    url = cut_short(server, target)
    server.put("/file", NEW)
    download(url, target, no_progress)
    assert target.read_bytes() == NEW


def test_an_encoded_body_is_decoded_and_never_resumed(server, target):
    server.validators = lambda body: {"ETag": '"1"', "Content-Encoding": "gzip"}
    server.script = ["cut"]
    download(server.put("/file", gzip.compress(OLD)), target, no_progress)
    assert (target.read_bytes(), server.asked("Range")) == (OLD, [None, None])


@pytest.mark.parametrize("status", [429, 503])
@pytest.mark.parametrize("as_date", [False, True])
def test_retry_after_is_waited_out(server, target, monkeypatch, status, as_date):
    pauses = []
    monkeypatch.setattr(downloading, "_pause", lambda seconds, progress: pauses.append(seconds))
    after = formatdate(downloading.time.time() + 40, usegmt=True) if as_date else 40
    server.script = [(status, {"Retry-After": after}), (status, {"Retry-After": "soon"})]
    download(server.put("/file", OLD), target, no_progress)
    assert pauses == [pytest.approx(40, abs=5), 0]


def test_too_long_a_wait_is_named_and_not_cut_short(server, target):
    server.script = [(429, {"Retry-After": 3600})]
    with pytest.raises(DataError, match="HTTP 429, Retry-After: 3600 s"):
        download(server.put("/file", OLD), target, no_progress)
    assert len(server.requests) == 1


def test_a_wait_can_be_interrupted(server, target):
    def interrupt(done, total):
        raise KeyboardInterrupt

    server.script = [(503, {"Retry-After": 50})]
    with pytest.raises(KeyboardInterrupt):
        download(server.put("/file", OLD), target, interrupt)


def test_a_finished_file_serves_again_unless_it_has_changed(server, target):
    url = server.put("/file", OLD)
    version = download(url, target, no_progress)
    server.script = [(304, {}), 503]
    assert download(url, target, no_progress) == download(url, target, no_progress) == version
    assert (target.read_bytes(), server.asked("If-None-Match")[1:]) == (OLD, [version.etag] * 2)
    download(server.put("/file", NEW), target, no_progress)
    assert target.read_bytes() == NEW


def test_a_finished_file_with_no_validator_serves_for_a_day(server, target):
    server.validators = lambda body: {}
    download(server.put("/file", OLD), target, no_progress)
    download(server.put("/file", NEW), target, no_progress)
    assert target.read_bytes() == OLD
    os.utime(target, (0, target.stat().st_mtime - 25 * 3600))
    download(server.put("/file", NEW), target, no_progress)
    assert target.read_bytes() == NEW


@pytest.mark.parametrize(
    "url", ["cases.csv", "file:///cases.csv", "http://", "http://[::1", "http://127.0.0.1:{}/file"]
)
def test_what_is_no_address_gets_a_message(server, target, url):
    server.put("/file", OLD)
    with pytest.raises(DataError, match="Could not download"):
        download(url.format(server.server_port + 2**16), target, no_progress)
