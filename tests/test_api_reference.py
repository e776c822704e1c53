"""The API reference is current, and the docstrings that it is made from are complete."""

import dataclasses
import doctest

import griffe
import pytest

import psipm_core
from scripts.api_reference import PAGE, public_fields, public_methods, public_objects, render

OBJECTS = public_objects()
WITH_METHODS = [*OBJECTS, *(method for each in OBJECTS for method in public_methods(each))]


def described_arguments(function):
    sections = function.docstring.parsed if function.docstring else []
    kinds = griffe.DocstringSectionParameters | griffe.DocstringSectionOtherParameters
    tables = [section.value for section in sections if isinstance(section, kinds)]
    return {argument.name.lstrip("*") for table in tables for argument in table}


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


@pytest.mark.parametrize("documented", WITH_METHODS, ids=lambda each: each.path)
def test_each_public_name_has_an_example(documented):
    text = documented.docstring.value if documented.docstring else ""
    assert any(example.want for example in doctest.DocTestParser().get_examples(text))


def test_each_public_field_is_described():
    fields = [(each.name, *field) for each in OBJECTS for field in public_fields(each).items()]
    assert [f"{owner}.{name}" for owner, name, description in fields if not description] == []


def test_each_public_function_describes_its_arguments():
    missing = [
        f"{function.name}({parameter.name})"
        for function in WITH_METHODS
        if function.is_function
        for parameter in function.parameters
        if parameter.name not in {"self", "cls", *described_arguments(function)}
    ]
    assert missing == []
