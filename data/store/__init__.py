"""The store: Parquet files that never change, and one JSON manifest that lists them.

Every change writes its new files first and then replaces the manifest in one step, under a
lock. Whatever stops it halfway leaves only unlisted files, which the next change removes.
"""

import hashlib
import io
import json
import os
import re
from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager, suppress
from functools import partial
from pathlib import Path
from typing import Any
from uuid import uuid4

import polars as pl
from filelock import FileLock
from platformdirs import user_data_path

from data.dataset import Dataset, check_alike
from data.files import write_whole, writing_to
from data.messages import DataError, some
from data.release import CELLS, About, Release

FORMAT = 1
_NAME = re.compile(r"\w[\w .()-]{0,63}")
_FILE = re.compile(r"[a-z0-9-]*-[0-9a-f]{16}\.(parquet|json)")
Manifest = dict[str, Any]


class Store:
    """Datasets, and documents such as populations, weather and weights, kept in one folder."""

    def __init__(self, home: str | os.PathLike[str] | None = None) -> None:
        self.home = Path(home or os.environ.get("VIGIA_HOME") or user_data_path("vigia", False))
        self._files = self.home / "files"

    def names(self) -> list[str]:
        """The stored datasets' names."""
        return sorted(self._manifest()["datasets"])

    def active(self) -> str | None:
        """The dataset that is used when none is named."""
        return self._manifest()["active"]

    def open(self, name: str, *, verify: bool = False) -> Dataset:
        """Open a dataset. Counts are checked as they load, or all at once with `verify`."""
        manifest = self._manifest()
        entries = self._entries(manifest, name)
        try:
            releases = tuple(
                Release(About.from_json(entry["about"]), partial(self._cells, name, entry))
                for entry in entries
            )
            files = [entry["file"] for entry in entries]
        except (KeyError, TypeError, ValueError):
            raise _damaged(name) from None
        if not releases:
            raise _damaged(name)
        for entry in entries if verify else ():
            self._content(name, entry)
        files.append(manifest["documents"].get("departments", {}).get("file", ""))
        version = hashlib.sha256(" ".join(files).encode()).hexdigest()[:16]
        return Dataset(name, releases, version, self.document("departments") or {})

    def add(self, name: str, releases: Sequence[Release]) -> Dataset:
        """Store releases under a name, beside any it has, and make that dataset active."""
        check_name(name)
        with self._change() as manifest:
            stored = self.open(name).releases if name in manifest["datasets"] else ()
            check_alike(release.about for release in (*stored, *releases))
            entries = manifest["datasets"].setdefault(name, [])
            for release in releases:
                content = io.BytesIO()
                plain = release.cells.lazy().with_columns(pl.col("measure", "region").cast(str))
                plain.sink_parquet(content)
                entry = self._write(name, "parquet", content.getvalue())
                entry["about"] = release.about.to_json()
                same = (entry["sha256"], entry["about"]["date"])
                entries[:] = [e for e in entries if (e["sha256"], e["about"]["date"]) != same]
                entries.append(entry)
            manifest["active"] = name
        return self.open(name)

    def select(self, name: str) -> None:
        """Make a dataset the active one."""
        with self._change() as manifest:
            self.open(name, verify=True)
            manifest["active"] = name

    def remove(self, name: str) -> None:
        """Delete a dataset with all its releases."""
        with self._change() as manifest:
            self._entries(manifest, name)
            del manifest["datasets"][name]
            if manifest["active"] == name:
                manifest["active"] = next(reversed(manifest["datasets"]), None)

    def document(self, name: str) -> Any:
        """A stored JSON document, or None."""
        entry = self._manifest()["documents"].get(name)
        return json.loads(self._content(name, entry)) if entry else None

    def save_document(self, name: str, content: Mapping[str, Any], *, merge: bool = False) -> None:
        """Store a JSON document in place of the one of that name, or merged into it."""
        with self._change() as manifest:
            kept = (self.document(name) or {}) if merge else {}
            text = json.dumps({**kept, **content}, indent=1, allow_nan=False)
            manifest["documents"][name] = self._write(name, "json", text.encode())

    def _manifest(self) -> Manifest:
        path = self.home / "manifest.json"
        try:
            manifest = json.loads(path.read_bytes())
            newer = manifest["format"] > FORMAT
            if not newer and {type(manifest[part]) for part in ("datasets", "documents")} != {dict}:
                raise TypeError
        except (FileNotFoundError, NotADirectoryError):
            return {"format": FORMAT, "active": None, "datasets": {}, "documents": {}}
        except (OSError, ValueError, KeyError, TypeError):
            raise DataError(
                "The store's list of contents, {path}, is damaged or unreadable. Restore it from "
                "a backup, or set VIGIA_HOME to a new folder.",
                path=str(path),
            ) from None
        if newer:
            raise DataError(
                "The store in {path} has format {found}, from a newer version of Vigía; this one "
                "reads format {known}. Upgrade Vigía. The store was left untouched.",
                path=str(self.home),
                found=manifest["format"],
                known=FORMAT,
            )
        return manifest | {"active": manifest.get("active")}

    @contextmanager
    def _change(self) -> Iterator[Manifest]:
        self._manifest()  # a newer store is refused before even its lock is touched
        with writing_to(self.home):
            self._files.mkdir(parents=True, exist_ok=True)
            with FileLock(self.home / "lock"):
                manifest, path = self._manifest(), self.home / "manifest.json"
                if not path.exists() and any(self._files.iterdir()):
                    # Without their manifest these would pass for leftovers, and be deleted.
                    self._files.rename(self.home / f"unlisted-{uuid4().hex[:8]}")
                    self._files.mkdir()
                try:
                    yield manifest
                    write_whole(path, json.dumps(manifest, indent=1).encode())
                finally:
                    self._sweep()

    def _sweep(self) -> None:
        listed = set(re.findall(r'"file": "([^"]+)"', json.dumps(self._manifest())))
        for path in [*self._files.iterdir(), *self.home.glob(".manifest.json.*.tmp")]:
            if path.name not in listed and (_FILE.fullmatch(path.name) or path.suffix == ".tmp"):
                with suppress(OSError):  # on Windows, a reader may still hold it
                    path.unlink()

    def _write(self, name: str, suffix: str, content: bytes) -> dict[str, Any]:
        file = f"{re.sub('[^a-z0-9]+', '-', name.lower())}-{uuid4().hex[:16]}.{suffix}"
        write_whole(self._files / file, content)
        return {"file": file, "sha256": hashlib.sha256(content).hexdigest()}

    def _entries(self, manifest: Manifest, name: str) -> list[dict[str, Any]]:
        if name not in manifest["datasets"]:
            raise DataError(
                'There is no file or stored dataset called "{name}". Stored: {names}.',
                name=name,
                names=some(sorted(manifest["datasets"]), 20) or "—",
            )
        return manifest["datasets"][name]

    def _content(self, name: str, entry: dict[str, Any]) -> bytes:
        with suppress(OSError, KeyError, TypeError):
            content = (self._files / Path(entry["file"]).name).read_bytes()
            if hashlib.sha256(content).hexdigest() == entry["sha256"]:
                return content
        raise _damaged(name)

    def _cells(self, name: str, entry: dict[str, Any]) -> pl.DataFrame:
        return pl.scan_parquet(self._content(name, entry)).cast(CELLS).collect()


def check_name(name: str) -> None:
    """Refuse a name that could be taken for a path."""
    if not _NAME.fullmatch(name) or name != name.strip() or ".." in name:
        raise DataError(
            '"{name}" cannot name a dataset. Use up to 64 letters, digits, spaces, dots and '
            "hyphens, starting with a letter or a digit.",
            name=name[:80],
        )


def name_for(file_name: str) -> str:
    """The default name for a dataset read from a file."""
    stem = re.sub(r"(\.(csv|tsv|txt|zip|gz|xlsx))+$", "", file_name, flags=re.IGNORECASE)
    return re.sub(r"[^\w()-]+", "-", stem).lstrip("()-")[:64].strip("-") or "dataset"


def _damaged(name: str) -> DataError:
    return DataError(
        'The stored data "{name}" is damaged. Remove it and load it again; the rest of the store '
        "is unaffected.",
        name=name,
    )
