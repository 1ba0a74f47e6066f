"""Where the dashboard's scripts are, who may open it, and what its viewers may do."""

import os
import socket
from collections.abc import Sequence
from ipaddress import ip_address
from pathlib import Path
from urllib.parse import urlsplit

from analytics.messages import InputError

_ANY_NAME = "*"
# Streamlit matches endings, and only an IPv4 address ends in a number.
_ANY_IPV4_ADDRESS = [f"*.{number}" for number in range(256)]


def app_folder() -> Path:
    """The folder of app.py and pages/: inside the package in a wheel, beside it in a checkout."""
    packaged = Path(__file__).parent / "dashboard"
    return packaged if (packaged / "app.py").exists() else Path(__file__).parents[1]


def is_loopback(host: str | None) -> bool:
    """Whether only this machine can reach an address."""
    try:
        return host == "localhost" or ip_address(host or "").is_loopback
    except ValueError:
        return False


def is_read_only(host: str | None) -> bool:
    """What VIGIA_READ_ONLY says or, by default, whether other machines can reach the server."""
    setting = os.environ.get("VIGIA_READ_ONLY", "").lower()
    return setting not in ("0", "false") if setting else not is_loopback(host)


def accepted_hosts(host: str, allowed: Sequence[str]) -> list[str]:
    """The names, besides loopback's, under which a server on `host` may be opened.

    Another site can make its own name resolve to this machine, and so act as a viewer. A dashboard
    that can be changed therefore answers only to names known to be its own. A read-only one is
    meant for others, and answers to any name unless some are `allowed`.
    """
    if not allowed and is_read_only(host):
        return [_ANY_NAME]
    names = [host, *map(_host_name, allowed)]
    if is_loopback(host):
        return names
    machine = socket.gethostname()
    return [*names, machine, f"{machine}.local", socket.getfqdn(), *_ANY_IPV4_ADDRESS]


def _host_name(given: str) -> str:
    """The name in a host, a host with its port, or a whole address."""
    bare_ipv6 = given.count(":") > 1 and "[" not in given and "/" not in given
    try:
        name = given if bare_ipv6 else urlsplit(given if "//" in given else f"//{given}").hostname
        if name and not set(name) & set(" ,;"):
            return name.encode("idna").decode()
    except ValueError:
        pass
    raise InputError(
        '--allow-host takes one name, such as vigia.example.org; got "{name}".', name=given
    )
