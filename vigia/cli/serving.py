"""The command that opens the dashboard."""

import ctypes
import os
import platform
import socket
import sys
import tomllib
from typing import Annotated, Any

from typer import Option

from analytics.messages import InputError
from vigia.hosting import accepted_hosts, app_folder, is_loopback

_M_ARENA_MAX = -8  # glibc's number for the setting, in malloc.h


def serve(
    host: Annotated[str, Option(help="The address to listen on.")] = "127.0.0.1",
    port: Annotated[
        int | None, Option(min=1, max=65535, help="By default, the first free one from 8501.")
    ] = None,
    browser: Annotated[bool, Option(help="Open the dashboard in a browser.")] = True,
    read_only: Annotated[
        bool | None,
        Option(
            "--read-only/--writable",
            help="No upload, fetch, removal or retraining. The default unless on loopback.",
        ),
    ] = None,
    allow_host: Annotated[
        list[str] | None,
        Option(metavar="NAME", help="A name that viewers or a proxy use; repeatable."),
    ] = None,
) -> None:
    """Open the dashboard."""
    _check_address(host, port or 0)
    if read_only is not None:
        os.environ["VIGIA_READ_ONLY"] = str(int(read_only))
    names = accepted_hosts(host, allow_host or [])
    _share_one_heap()
    from streamlit.web import bootstrap

    script = app_folder() / "app.py"
    config = tomllib.loads((script.parent / ".streamlit/config.toml").read_text(encoding="utf-8"))
    # As flags, these win over any Streamlit settings in the user's home or working folder.
    flags = _flattened(config)
    flags |= {"server_address": host, "server_port": port, "server_fileWatcherType": "none"}
    flags["server_allowedHosts"] += names
    flags["server_headless"] = not (browser and is_loopback(host))
    bootstrap.load_config_options(flags)
    from vigia.widgets.shell.warm_up import warm_up

    warm_up()
    bootstrap.run(str(script), False, [], flags)


def _share_one_heap() -> None:
    """Make all threads allocate from one heap, where the C library is glibc.

    Streamlit runs each page in a new thread, and glibc gives threads heaps of their own. What one
    page freed would then be of no use to the next, and the server would grow with every date shown.
    """
    if sys.platform == "linux" and platform.libc_ver()[0] == "glibc":
        ctypes.CDLL(None).mallopt(_M_ARENA_MAX, 1)


def _flattened(section: dict[str, Any], prefix: str = "") -> dict[str, Any]:
    flags: dict[str, Any] = {}
    for name, value in section.items():
        nested = isinstance(value, dict)
        flags |= _flattened(value, f"{prefix}{name}_") if nested else {prefix + name: value}
    return flags


def _check_address(host: str, port: int) -> None:
    try:
        family = socket.AF_INET6 if ":" in host else socket.AF_INET
        socket.create_server((host, port), family=family).close()
    except (OSError, UnicodeError) as error:
        raise InputError(
            "Cannot listen on {host}:{port} ({cause}). Choose another --host or --port.",
            host=host,
            port=port,
            cause=getattr(error, "strerror", None) or str(error),
        ) from None


COMMANDS = (serve,)
