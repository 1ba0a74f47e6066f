"""Downloads, against a server on loopback."""

import hashlib
import socket
import threading
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer

import pytest

from data.messages import DataError
from data.sources import download, fetch
from data.sources.fetch import Address, fetch_cases, fetch_departments, fetch_weather, first_start
from data.store import Store
from data.weather import stored_weather
from tests.data.readers.test_line_list import CLEAN, zipped

ARCHIVE = zipped(CLEAN.encode())
BULLETINS = b"fecha,osm_admin_level_4,nue_casosconf_diff\n13/03/2020,Chaco,2\n"


class Handler(BaseHTTPRequestHandler):
    def do_GET(self):
        server, asked = self.server, self.headers.get("Range")
        server.requests.append((self.path, asked))
        step = server.script.pop(0) if server.script else "whole"
        if isinstance(step, int):
            return self.send_error(step)
        start = int(asked[6:-1]) if asked and server.ranges else 0
        body = server.body[start:]
        self.send_response(206 if start else 200)
        self.send_header("Content-Length", str(len(body)))
        if start:
            self.send_header(
                "Content-Range", f"bytes {start}-{len(server.body) - 1}/{len(server.body)}"
            )
        self.end_headers()
        return self.wfile.write(body[:1000] if step == "cut" else body)

    def log_message(self, *arguments):
        pass


@pytest.fixture
def server(monkeypatch):
    monkeypatch.setattr(download, "FIRST_PAUSE", 0)
    with ThreadingHTTPServer(("127.0.0.1", 0), Handler) as server:
        server.body, server.script, server.ranges, server.requests = ARCHIVE, [], True, []
        server.url = f"http://127.0.0.1:{server.server_port}/file"
        threading.Thread(target=server.serve_forever, args=(0.01,), daemon=True).start()
        yield server
        server.shutdown()


def total(dataset):
    return dataset.snapshot().cases["00"].sum()


def test_a_cut_connection_resumes_with_progress(server):
    server.script, seen = ["cut", 503, "cut"], []
    assert total(fetch_cases(Store(), "ministry", server.url, lambda *at: seen.append(at))) == 400
    assert [asked for _, asked in server.requests] == [
        None,
        "bytes=1000-",
        "bytes=1000-",
        "bytes=2000-",
    ]
    assert seen[0] == (1000, len(ARCHIVE))


def test_a_server_that_ignores_range_starts_again(server):
    server.script, server.ranges = ["cut"], False
    assert total(fetch_cases(Store(), "ministry", server.url)) == 400


def test_a_later_try_resumes_but_not_onto_a_changed_file(server):
    server.script = ["cut", *[503] * 4]
    with pytest.raises(DataError, match="HTTP 503"):
        fetch_cases(Store(), "ministry", server.url)
    server.body = CLEAN.encode()
    assert total(fetch_cases(Store(), "ministry", server.url)) == 400
    assert [asked for _, asked in server.requests[-2:]] == ["bytes=1000-", None]


@pytest.mark.parametrize(
    ("script", "body", "message"),
    [
        pytest.param([404], ARCHIVE, "HTTP 404", id="404"),
        pytest.param([], b"<html>Mantenimiento</html>", "web page", id="html"),
        pytest.param([], ARCHIVE[:-300], "cut off or damaged", id="short"),
        pytest.param([], ARCHIVE[:900] + b"xx" + ARCHIVE[902:], "damaged|not text", id="corrupt"),
        pytest.param([], BULLETINS, "not the ministry file", id="other"),
    ],
)
def test_a_bad_download_replaces_nothing(server, script, body, message):
    before = fetch_cases(Store(), "ministry", server.url)
    server.script, server.body = script, body
    with pytest.raises(DataError, match=message):
        fetch_cases(Store(), "ministry", server.url)
    assert Store().open("ministry", verify=True).version == before.version


def test_offline_forbids_the_default_addresses(server, monkeypatch):
    monkeypatch.setitem(fetch.ADDRESSES, "bulletins", [Address(server.url)])
    with pytest.raises(DataError, match="VIGIA_OFFLINE"):
        fetch_cases(Store(), "bulletins")
    first_start(Store())
    assert server.requests == []
    assert Store().open(Store().active()).about.simulated


def test_first_start_checks_the_digest_and_tries_the_second_address(server, monkeypatch):
    server.body, wrong = BULLETINS, hashlib.sha256(b"other").hexdigest()
    monkeypatch.setitem(
        fetch.ADDRESSES, "bulletins", [Address(server.url, wrong), Address(f"{server.url}2")]
    )
    monkeypatch.setattr(fetch, "offline", lambda: False)
    first_start(Store())
    assert [path for path, _ in server.requests] == ["/file", "/file2"]
    assert total(Store().open("bulletins")) == 2


def test_first_start_gives_up_on_a_silent_server(monkeypatch):
    monkeypatch.setattr(fetch, "FIRST_START_SECONDS", 0.1)
    monkeypatch.setattr(fetch, "offline", lambda: False)
    with socket.create_server(("127.0.0.1", 0)) as silent:
        address = Address(f"http://127.0.0.1:{silent.getsockname()[1]}")
        monkeypatch.setitem(fetch.ADDRESSES, "bulletins", [address])
        first_start(Store())
    assert Store().names() == ["sample"]


def test_departments_are_scaled_to_their_province(server):
    server.body = b"key_local,population\n94,9\n94007,300\n94014,100\n"
    assert fetch_departments(Store(), server.url) == 2
    assert Store().document("departments") == {"94007": 130_074, "94014": 43_358}


def test_weather_comes_a_year_at_a_time(server):
    server.body = b"temperature;humidity;precipitation;windSpeed\n" + b"20.5;70;0;7\n" * 365
    assert fetch_weather(Store(), f"{server.url}-YYYY.csv", years=[2018, 2019]) == 730
    assert stored_weather(Store()).loc["2019-12-31"].tolist() == [20.5, 70, 0, 7]
