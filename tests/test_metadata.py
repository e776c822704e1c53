"""The version is the same wherever it is stated."""

from pathlib import Path

import pytest

from psipm_core import __version__
from psipm_ui.cli import main


def test_the_command_prints_the_version(capsys):
    with pytest.raises(SystemExit) as stopped:
        main(["--version"])
    assert (stopped.value.code, capsys.readouterr().out) == (0, f"psipm {__version__}\n")


def test_the_citation_is_of_this_version():
    citation = (Path(__file__).parents[1] / "CITATION.cff").read_text("utf-8")
    assert f"version: {__version__}" in citation.splitlines()
