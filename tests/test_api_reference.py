"""The API reference is current, and the docstrings that it is made from are complete."""

import dataclasses

import pytest

import psipm_core
from scripts.api_reference import PAGE, render


def test_the_committed_reference_is_current():
    is_current = PAGE.read_text("utf-8") == render()
    assert is_current, "Run `make reference`, or `python -m scripts.api_reference`."


@pytest.mark.parametrize("name", psipm_core.__all__)
def test_the_reference_lists_each_exported_name_with_all_its_fields(name):
    entry = PAGE.read_text("utf-8").split(f"\n## {name}\n")[1].split("\n## ")[0]
    value = getattr(psipm_core, name)
    fields = dataclasses.fields(value) if dataclasses.is_dataclass(value) else ()
    public = [field.name for field in fields if not field.name.startswith("_")]
    assert [field for field in public if f"\n| `{field}` |" not in entry] == []
