"""The docs' examples run, and their links lead somewhere."""

import re
import shlex
from pathlib import Path

import pytest

ROOT = Path(__file__).parents[1]
PAGES = sorted((ROOT / "docs").glob("*.md"))
BLOCK = re.compile(r"^```(python|sh|csv)\n(.*?)^```", re.MULTILINE | re.DOTALL)


@pytest.mark.parametrize(
    "page", [p for p in PAGES if BLOCK.search(p.read_text("utf-8"))], ids=lambda page: page.name
)
def test_examples_run(page, vigia, write, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    for language, code in BLOCK.findall(page.read_text("utf-8")):
        if language == "csv":
            assert len(vigia("cases", write(code)).table) == code.count("\n") - 1
        elif named := re.match(r"# (\w+\.py)\n", code):
            write(code, named[1])
        elif language == "python":
            exec(code, {})
        else:
            for words in map(shlex.split, code.splitlines()):
                start = words.index("vigia")
                for setting in words[:start]:
                    monkeypatch.setenv(*setting.split("="))
                done = vigia(*words[start + 1 :])
                assert done.code == 0, done.err


@pytest.mark.parametrize("page", [ROOT / "README.md", *PAGES], ids=lambda page: page.name)
def test_links(page):
    for target, anchor in re.findall(r"\]\(([\w./-]+)(?:#([\w-]+))?\)", page.read_text("utf-8")):
        content = (page.parent / target).read_bytes().decode(errors="replace")
        headings = re.findall(r"^#+ (.*)", content.lower(), re.MULTILINE)
        assert not anchor or anchor.replace("-", " ") in headings
