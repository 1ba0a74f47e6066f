"""What is said before installing, and what each supported platform is asked to install."""

import tomllib
from collections import Counter
from pathlib import Path

import pytest
from packaging.requirements import Requirement

from vigia.platforms import obstacle

ROOT = Path(__file__).parents[2]
MARKERS = {
    "linux-x86_64": ("linux", "x86_64"),
    "linux-aarch64": ("linux", "aarch64"),
    "win-amd64": ("win32", "AMD64"),
    "macosx-arm64": ("darwin", "arm64"),
    "macosx-x86_64": ("darwin", "x86_64"),
}


@pytest.mark.parametrize(
    ("name", "python", "said"),
    [
        ("win-arm64", (3, 13), "x64 Python"),
        ("win32", (3, 13), "does not support win32"),
        ("linux-x86_64-musl", (3, 13), "does not support"),
        ("linux-x86_64", (3, 10), "3.11 to 3.15, and this is 3.10"),
        ("linux-x86_64", (3, 16), "3.11 to 3.15, and this is 3.16"),
        ("macosx-x86_64", (3, 14), "3.11 to 3.13, and this is 3.14"),
    ],
)
def test_what_is_unsupported_is_named(name, python, said):
    assert said in obstacle(name, python)


@pytest.mark.parametrize("name", MARKERS)
def test_a_supported_platform_has_one_fitting_pin_for_each_library(name):
    project = tomllib.loads((ROOT / "pyproject.toml").read_text(encoding="utf-8"))["project"]
    for minor in range(11, 14 if name == "macosx-x86_64" else 16):
        assert obstacle(name, (3, minor)) == ""
        markers = dict(zip(("sys_platform", "platform_machine"), MARKERS[name], strict=True))
        markers["python_version"] = f"3.{minor}"
        pins = applying((ROOT / "constraints.txt").read_text().splitlines(), markers)
        assert set(Counter(map(plain_name, pins)).values()) == {1}
        versions = {plain_name(pin): next(iter(pin.specifier)).version for pin in pins}
        for needed in applying(project["dependencies"], markers):
            assert versions[plain_name(needed)] in needed.specifier


def applying(lines, markers):
    return [
        one for one in map(Requirement, lines) if not one.marker or one.marker.evaluate(markers)
    ]


def plain_name(requirement):
    return requirement.name.lower().replace("_", "-")
