"""Limits on the size and time that one visitor may use.

They are lower in a *room*: a server that several visitors share, as with `psipm app --room`.
"""

import os
from collections.abc import Mapping
from contextvars import ContextVar
from dataclasses import dataclass
from urllib.parse import urlsplit

from psipm_core import InputError
from psipm_core.files.input.input_file import APP_LIMITS, FileLimits
from psipm_core.files.stored.serialization import MAX_GENERATED_NODES
from psipm_core.graphs.graph import Graph

LOOPBACK = ("127.0.0.1", "localhost", "::1")
ROOM_VARIABLE = "PSIPM_ROOM"
_PROXY_HEADERS = ("forwarded", "x-forwarded-", "x-real-ip", "via", "cf-connecting-ip")


@dataclass(frozen=True)
class VisitorLimits:
    files: FileLimits  # its limit on edges also applies to generated and edited graphs
    generated_nodes: int
    sweep_points: int  # on each axis
    snapshot_bytes: int  # for the iterates that one run stores
    seconds: float  # for one solve, sweep, comparison or search


LOCAL_LIMITS = VisitorLimits(APP_LIMITS, MAX_GENERATED_NODES, 15, 200 * 2**20, float("inf"))
ROOM_LIMITS = VisitorLimits(FileLimits(size=20 * 2**20, edges=60_000), 10_000, 7, 16 * 2**20, 60.0)
# A background thread has no request to look at, so it is given its visitor's limits here.
INHERITED_LIMITS: ContextVar[VisitorLimits | None] = ContextVar("limits", default=None)


def current_limits() -> VisitorLimits:
    """The local limits if the visitor is at this computer, and else those of a room."""
    from streamlit import get_option

    if inherited := INHERITED_LIMITS.get():
        return inherited
    local = get_option("server.address") in LOOPBACK and not os.environ.get(ROOM_VARIABLE)
    return LOCAL_LIMITS if local and not came_through_proxy(_request_headers()) else ROOM_LIMITS


def came_through_proxy(headers: Mapping[str, str]) -> bool:
    """Whether a proxy added its own headers, or the browser asked for another host than this."""
    values = {name.lower(): value for name, value in headers.items()}
    if any(name.startswith(_PROXY_HEADERS) for name in values):
        return True
    addresses = (values.get("origin"), values.get("host") and f"//{values['host']}")
    try:
        return any(urlsplit(address).hostname not in LOOPBACK for address in addresses if address)
    except ValueError:
        return True


def _request_headers() -> Mapping[str, str]:
    import streamlit as st
    from streamlit.runtime.scriptrunner import get_script_run_ctx

    return st.context.headers if get_script_run_ctx(suppress_warning=True) else {}


def require_drawable(graph: Graph, limit: int = LOCAL_LIMITS.files.edges) -> None:
    if max(graph.edges, graph.nodes) > limit:
        raise InputError(
            f"{graph.name} has {graph.nodes:,} nodes and {graph.edges:,} edges, and at most "
            f"{limit:,} of each can be drawn here. `psipm solve` takes far more."
        )
