"""Imports point one way."""

import ast
from pathlib import Path

import pytest

ROOT = Path(__file__).parents[1]
FORBIDDEN = {
    "data": {"analytics", "nets", "vigia", "streamlit", "plotly", "tensorflow", "keras"},
    "analytics": {
        "data",
        "nets",
        "vigia",
        "streamlit",
        "plotly",
        "polars",
        "httpx",
        "pathlib",
        "tensorflow",
        "keras",
    },
    "nets": {"data", "vigia", "streamlit", "polars"},
    "vigia": {"pages", "polars", "tensorflow", "keras"},
    "pages": {"polars", "tensorflow", "keras"},
}


@pytest.mark.parametrize("layer", FORBIDDEN)
def test_imports(layer):
    imported = set()
    for path in (ROOT / layer).rglob("*.py"):
        for node in ast.walk(ast.parse(path.read_text(encoding="utf-8"))):
            if isinstance(node, ast.Import | ast.ImportFrom):
                names = [getattr(node, "module", None) or alias.name for alias in node.names]
                imported |= {name.split(".")[0] for name in names}
    assert imported
    assert imported & FORBIDDEN[layer] == set()
