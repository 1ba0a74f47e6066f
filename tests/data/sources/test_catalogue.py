import json
from datetime import date

import pytest

from data.sources.catalogue import read_catalogue


@pytest.mark.parametrize(
    ("written", "day"),
    [
        ("2024-04-24T13:05:09.123456", date(2024, 4, 24)),
        ("24/04/2024 13:05", date(2024, 4, 24)),
        ("04/24/2024", date(2024, 4, 24)),
        ("04/05/2024", None),
        (None, None),
    ],
)
def test_a_files_day_is_read_unless_it_is_doubtful(write, written, day):
    entry = {"name": "Dengue, año 2024", "url": "/dengue.csv", "last_modified": written}
    text = json.dumps({"result": {"resources": [entry]}}, ensure_ascii=False)
    (resource,) = read_catalogue(write(text.encode("cp1252")), "http://127.0.0.1/api")
    assert (resource.title, resource.published) == ("Dengue, año 2024", day)
