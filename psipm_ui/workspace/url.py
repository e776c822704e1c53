"""Open the scenario in the browser's URL, and write each change back to the URL.

A scenario that a link cannot hold is saved on disk, and the URL holds its key.
"""

from urllib.parse import urlencode, urlsplit

import streamlit as st

from psipm_core import InputError, Scenario
from psipm_core.files.stored import link
from psipm_ui.workspace.limits import current_limits
from psipm_ui.workspace.saving.autosave import current_autosave

_WORK = "work"
_UNSAVED = {"unsaved": "true"}  # put in the URL for a scenario that could not be saved


def has_scenario() -> bool:
    return bool(st.query_params.to_dict().keys() & {"v", "sample", "family", _WORK, *_UNSAVED})


def read_scenario() -> Scenario | None:
    """The scenario in the URL, if any. Raises `InputError` for a link that cannot be opened."""
    query = st.query_params.to_dict()
    if _WORK in query:
        return current_autosave().load(query[_WORK])
    if _UNSAVED.items() <= query.items():
        raise InputError(
            "That address was for a scenario that was not saved, and that a link cannot hold. "
            "Open its file, or its saved scenario, again."
        )
    return link.from_query(query, current_limits().generated_nodes) if has_scenario() else None


def write_scenario(scenario: Scenario) -> None:
    """Put `scenario` in the URL. Other parameters, such as a lesson's step, are kept."""
    try:
        query = link.to_query(scenario)
    except InputError:
        saved = current_autosave().save(scenario)
        query = {_WORK: saved} if saved else _UNSAVED
    else:
        current_autosave().not_needed(scenario)
    now = st.query_params.to_dict()
    others = {key: now[key] for key in now if key not in {*link.KEYS, _WORK, *_UNSAVED}}
    if now != others | query:
        st.query_params.from_dict(others | query)


def link_to(scenario: Scenario) -> str:
    """A URL that opens `scenario`. Raises `InputError` if a link cannot hold it."""
    return link_with(link.to_query(scenario))


def link_with(query: dict[str, str]) -> str:
    """The address of this page, with `query`."""
    page = urlsplit(st.context.url or "")
    return page._replace(path=page.path or "/", query=urlencode(query)).geturl()
