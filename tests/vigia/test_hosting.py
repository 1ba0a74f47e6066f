"""Which names the dashboard answers to."""

import os
import socket
import subprocess
import sys
from contextlib import contextmanager
from urllib.parse import urlsplit

import pytest
from streamlit.web.server.starlette import starlette_websocket

from analytics.messages import InputError
from tests.browser.driving import dashboard, free_port, wait_until_up
from vigia.hosting import accepted_hosts, app_folder


def answers_to(address, name):
    """Whether our loopback server starts a session for a page that calls it `name`."""
    port = urlsplit(address).port
    request = (
        f"GET /_stcore/stream HTTP/1.1\r\nHost: {name}:{port}\r\nOrigin: http://{name}:{port}\r\n"
        "Connection: Upgrade\r\nUpgrade: websocket\r\nSec-WebSocket-Version: 13\r\n"
        "Sec-WebSocket-Key: AAAAAAAAAAAAAAAAAAAAAA==\r\n\r\n"
    )
    with socket.create_connection(("127.0.0.1", port), timeout=60) as connection:
        connection.sendall(request.encode())
        status = connection.makefile("rb").readline().split()[1]
    return {b"101": True, b"403": False}[status]


@contextmanager
def streamlit_run(folder):
    port = free_port()
    command = [sys.executable, "-m", "streamlit", "run", str(app_folder() / "app.py")]
    command += ["--server.port", str(port), "--server.headless", "true"]
    with subprocess.Popen(command, cwd=folder, env=os.environ, stdout=subprocess.DEVNULL) as server:
        try:
            wait_until_up(f"http://127.0.0.1:{port}")
            yield f"http://127.0.0.1:{port}"
        finally:
            server.kill()


def test_streamlit_run_answers_to_loopback_only(tmp_path):
    with streamlit_run(tmp_path) as address:
        assert all(answers_to(address, name) for name in ("localhost", "127.0.0.1", "[::1]"))
        assert not answers_to(address, "other.example")


def test_serve_answers_to_loopback_and_the_allowed_names(home):
    with dashboard(home, "--allow-host", "https://Proxy.example:8443/vigia") as address:
        assert all(answers_to(address, name) for name in ("localhost", "[::1]", "proxy.example"))
        assert not answers_to(address, "other.example")
        assert not answers_to(address, "localhost.other.example")


@pytest.mark.parametrize(
    ("host", "read_only", "allowed", "accepted", "refused"),
    [
        ("127.0.0.1", "", [], [], ["other.example", "192.0.2.7"]),
        ("127.0.0.2", "", [], ["127.0.0.2"], ["other.example"]),
        ("127.0.0.1", "1", [], ["proxy.example"], []),
        ("0.0.0.0", "", [], ["office.example", "192.0.2.7"], []),
        ("0.0.0.0", "", ["office.example"], ["office.example"], ["other.example"]),
        ("0.0.0.0", "0", [], ["192.0.2.7", "desk", "desk.example"], ["7.other.example"]),
        (
            "::",
            "0",
            ["2001:db8::7", "vigía.example"],
            ["[2001:db8::7]", "xn--viga-xpa.example"],
            [],
        ),
    ],
)
def test_names_by_way_of_serving(monkeypatch, host, read_only, allowed, accepted, refused):
    monkeypatch.setenv("VIGIA_READ_ONLY", read_only)
    monkeypatch.setattr(socket, "gethostname", lambda: "desk")
    monkeypatch.setattr(socket, "getfqdn", lambda: "desk.example")
    names = accepted_hosts(host, allowed)
    monkeypatch.setattr(starlette_websocket.config, "get_option", lambda _: names)
    passing = [n for n in accepted + refused if starlette_websocket.is_host_allowed(f"{n}:8501")]
    assert passing == accepted


@pytest.mark.parametrize("given", ["", "a.example,b.example", "http://"])
def test_a_bad_name_is_refused(given):
    with pytest.raises(InputError, match="takes one name"):
        accepted_hosts("127.0.0.1", [given])
