"""The compiled models, where nothing can be written."""

import os
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

import analytics

PROGRAM = """
import analytics.simulation.agents.season
from analytics.simulation.compartments.models import MODELS
from analytics.simulation.compartments.solver import simulate

model = next(model for model in MODELS if model.name == "sir-feedback")
values = {"population": 10_000, "infected": 1, "beta": 0.2, "gamma": 0.1, "alpha": 20, "delay": 7}
print(analytics.__file__, simulate(model, values, 400, 0.1).peak()[1] / 10_000, sep="\\n")
"""


def test_the_models_run_with_no_folder_for_a_cache(tmp_path):
    """A file in each folder's place blocks even a superuser, whom permissions do not."""
    source, ignored = Path(analytics.__file__).parent, shutil.ignore_patterns("__pycache__")
    install = shutil.copytree(source, tmp_path / "analytics", ignore=ignored)
    for package in install.rglob("__init__.py"):
        (package.parent / "__pycache__").touch()
    (tmp_path / "blocked").touch()
    homes = dict.fromkeys(("HOME", "XDG_CACHE_HOME", "NUMBA_CACHE_DIR"), str(tmp_path / "blocked"))
    done = subprocess.run(
        [sys.executable, "-c", PROGRAM],
        cwd=tmp_path,
        env=os.environ | homes,
        capture_output=True,
        text=True,
    )
    assert done.returncode == 0, done.stderr
    used, peak = done.stdout.splitlines()
    assert Path(used).resolve().is_relative_to(install.resolve())
    assert float(peak) == pytest.approx(0.09718, abs=1e-4)
