"""Readers of case data. `read_releases` tells the format from the header."""

from pathlib import Path

from data.messages import DataError, Progress, no_progress
from data.options import ReadOptions
from data.parsing.delimited import open_source
from data.parsing.text import key
from data.readers import columns, line_list, table
from data.readers import ministry_weekly as weekly
from data.release import Release


def read_releases(
    path: Path, options: ReadOptions, progress: Progress = no_progress, name: str | None = None
) -> list[Release]:
    """Read one file into its releases. `name` stands for the file's own in messages."""
    name = name or path.name
    try:
        source = open_source(path, lambda cells: _is_header(cells, options), options, progress)
        if line_list.recognises(source.keys):
            return [line_list.read(source, name, options)]
        if weekly.recognises(source.keys):
            return weekly.read(source, name, options)
        return table.read(source, name, options)
    except DataError as error:
        raise DataError("{file}: {problem}", file=name, problem=error) from None


def _is_header(cells: list[str], options: ReadOptions) -> bool:
    keys = [key(cell) for cell in cells]
    columns.refuse_other_files(keys)
    known = line_list.recognises(keys) or weekly.recognises(keys)
    return known or columns.is_table_header(cells, options)
