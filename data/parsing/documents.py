"""A JSON file, in any of the encodings that a table may have."""

import json
from pathlib import Path
from typing import Any

from data.parsing.encodings import decode, transcode


def read_json(path: Path) -> Any:
    """The file's value. Anything else than JSON is a ValueError."""
    return json.loads(decode(b"".join(transcode(iter([path.read_bytes()]), None)))[0])
