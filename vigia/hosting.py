"""Where the dashboard's scripts are, and what its viewers may do."""

import os
from ipaddress import ip_address
from pathlib import Path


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
