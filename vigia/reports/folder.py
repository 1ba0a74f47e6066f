"""Put a site's files in a folder, touching only those that an earlier site left there."""

import json
import shutil
from collections.abc import Collection, Mapping
from contextlib import suppress
from functools import partial
from pathlib import Path
from uuid import uuid4

from analytics.messages import InputError
from data.files import patiently, write_whole, writing_to

RECORD, _DRAFT = ".vigia-site.json", ".vigia-draft-"


def own_files(folder: Path) -> set[str]:
    """The paths that an earlier site recorded. Any other folder must be empty or absent."""
    with suppress(OSError, ValueError, KeyError, TypeError):
        return {str(path) for path in json.loads((folder / RECORD).read_bytes())["files"]}
    with writing_to(folder):
        if folder.exists() and not (folder.is_dir() and all(map(_is_draft, folder.iterdir()))):
            raise InputError(
                "{path} is neither empty nor a site that `vigia publish` wrote, so it was left "
                "alone. Choose a new or empty folder.",
                path=str(folder),
            )
    return set()


def replace_site(folder: Path, files: Mapping[str, bytes]) -> None:
    """Write every file aside, and only then move them into place and remove the outdated ones.

    The record lists both sites' files during the moves, so a run after a kill cleans up.
    """
    earlier, folder = own_files(folder), folder.resolve()
    for path in files:
        taken = path not in earlier and (folder / path).exists()
        if taken or (folder / path).is_dir() or not _is_inside(folder, path):
            raise InputError(
                "{path} was not written by `vigia publish`, and is in the site's way. Move it, or "
                "choose another folder.",
                path=str(folder / path),
            )
    draft = folder / f"{_DRAFT}{uuid4().hex[:8]}"
    with writing_to(folder):
        try:
            draft.mkdir(parents=True)
            for at, content in enumerate(files.values()):
                (draft / str(at)).write_bytes(content)
            _record(folder, earlier | set(files))
            for parent in {(folder / path).parent for path in files}:
                parent.mkdir(parents=True, exist_ok=True)
            for at, path in enumerate(files):
                patiently(partial((draft / str(at)).replace, folder / path))
            for path in earlier - set(files):
                _remove(folder, path)
            _record(folder, files)
        finally:
            for leftover in folder.glob(f"{_DRAFT}*"):
                shutil.rmtree(leftover, ignore_errors=True)


def _is_draft(path: Path) -> bool:
    return path.name.startswith(_DRAFT)


def _is_inside(folder: Path, path: str) -> bool:
    """Whether a path stays in the folder, through no link."""
    parent = (folder / path).parent
    return parent.resolve() == parent and parent.is_relative_to(folder)


def _record(folder: Path, paths: Collection[str]) -> None:
    write_whole(folder / RECORD, json.dumps({"files": sorted(paths)}, indent=0).encode())


def _remove(folder: Path, path: str) -> None:
    file = folder / path
    if _is_inside(folder, path) and file.is_file():
        file.unlink()
        with suppress(OSError):  # it holds something else
            file.parent.rmdir()
