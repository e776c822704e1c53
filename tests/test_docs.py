import doctest
import re
import shlex
from pathlib import Path

import pytest

from psipm_core.files.formats.descriptions import formats_table, refusals_table
from psipm_core.settings import DECLARED
from psipm_ui.cli import main

ROOT = Path(__file__).parents[1]
PAGES = [ROOT / "README.md", ROOT / "CONTRIBUTING.md", *sorted((ROOT / "docs").glob("*.md"))]
TEXT = "\n".join(page.read_text("utf-8") for page in PAGES)


def test_the_python_examples_run():
    outcome = doctest.testfile(str(ROOT / "docs/python.md"), False, encoding="utf-8")
    assert (outcome.failed, outcome.attempted > 10) == (0, True)


@pytest.mark.parametrize("command", re.findall(r"(?m)^psipm ((?:solve|sweep) .*)", TEXT))
def test_the_commands_run(command, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    assert (
        main([str(ROOT / w) if w.startswith("sample_") else w for w in shlex.split(command)]) == 0
    )


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_every_link_leads_somewhere(page):
    for path, anchor in re.findall(r"\]\(([^)#:]*)#?([\w-]*)\)", page.read_text("utf-8")):
        target = page.parent / path if path else page
        assert target.exists(), path
        if anchor:
            headings = re.findall(r"(?m)^#+ (.*)", target.read_text("utf-8"))
            assert anchor in [heading.lower().replace(" ", "-") for heading in headings]


def test_every_setting_is_documented():
    assert [name for name in DECLARED if f"`{name}`" not in TEXT] == []


@pytest.mark.parametrize("table", [formats_table, refusals_table])
def test_the_tables_of_formats_are_those_of_the_registry(table):
    hint = "paste in the output of: python -m psipm_core.files.formats.descriptions"
    assert f"\n\n{table()}\n\n" in (ROOT / "docs/files.md").read_text("utf-8"), hint
