"""Downloading one file, with time-outs, retries and resume."""

import json
import re
import time
from contextlib import suppress
from pathlib import Path

import httpx

from data.messages import DataError, Progress
from data.parsing import limits

ATTEMPTS = 5
FIRST_PAUSE = 0.5
TIMEOUT = httpx.Timeout(30, connect=10)


def download(url: str, target: Path, progress: Progress) -> None:
    """Fetch `url` into `target`, going on from what an earlier try left there.

    Only tries that bring nothing new count towards giving up.
    """
    failures, most = 0, _size(target)
    with httpx.Client(follow_redirects=True, timeout=TIMEOUT) as client:
        while True:
            try:
                return _attempt(client, url, target, progress)
            except (httpx.InvalidURL, httpx.UnsupportedProtocol, httpx.TooManyRedirects) as error:
                raise _failed(url, str(error)) from None
            except httpx.HTTPError as error:
                failures = 1 if _size(target) > most else failures + 1
                most = max(most, _size(target))
                if failures >= ATTEMPTS:
                    raise _failed(url, str(error) or type(error).__name__) from None
                time.sleep(FIRST_PAUSE * 2 ** (failures - 1))


def discard(target: Path) -> None:
    """Delete a download, whole or partial."""
    target.unlink(missing_ok=True)
    _origin(target).unlink(missing_ok=True)


def _attempt(client: httpx.Client, url: str, target: Path, progress: Progress) -> None:
    headers, origin = {"Accept-Encoding": "identity"}, {}
    with suppress(OSError, ValueError):
        origin = json.loads(_origin(target).read_text(encoding="utf-8"))
    have = _size(target) if origin.get("url") == url else 0
    if have:
        headers["Range"] = f"bytes={have}-"
        headers |= {"If-Range": origin["version"]} if origin.get("version") else {}
    with client.stream("GET", url, headers=headers) as response:
        status = response.status_code
        span = re.fullmatch(r"bytes (\d+)-\d+/(\d+)", response.headers.get("Content-Range", ""))
        fits = span and int(span[1]) == have and origin.get("size") in (0, int(span[2]))
        if status == 416 or (status == 206 and not fits):
            discard(target)
            raise httpx.ReadError("the server cannot resume")
        if status >= 500 or status in (408, 429):
            raise httpx.ReadError(f"HTTP {status}")
        if status not in (200, 206):
            raise _failed(url, f"HTTP {status} {response.reason_phrase}")
        resumed = span if status == 206 else None  # a server that ignores Range starts again
        length = response.headers.get("Content-Length", "")
        total = int(resumed[2]) if resumed else int(length) if length.isdigit() else 0
        total = 0 if response.headers.get("Content-Encoding", "identity") != "identity" else total
        with target.open("ab" if resumed else "wb") as file:
            if not resumed:
                version = response.headers.get("ETag") or response.headers.get("Last-Modified")
                origin = {"url": url, "version": version, "size": total}
                _origin(target).write_text(json.dumps(origin), encoding="utf-8")
            for piece in response.iter_bytes():
                file.write(piece)
                progress(file.tell(), total)
                if max(file.tell(), total) > limits.UNZIPPED_BYTES:
                    raise _failed(url, f"> {limits.UNZIPPED_BYTES // 10**9} GB")
    if _size(target) < total:
        raise httpx.ReadError("the connection was cut")


def _origin(target: Path) -> Path:
    return target.with_suffix(".origin")


def _size(target: Path) -> int:
    return target.stat().st_size if target.exists() else 0


def _failed(url: str, cause: str) -> DataError:
    return DataError(
        "Could not download {url} ({cause}). Check the connection and try again, or give another "
        "address with --url. Stored data is unchanged.",
        url=url,
        cause=cause,
    )
