"""Limits on the size and time that one visitor may use.

They are lower in a *room*: a server that several visitors share, as with `psipm app --room`.
"""

import os
from dataclasses import dataclass

from psipm_core import InputError
from psipm_core.files.input.input_file import APP_LIMITS, FileLimits
from psipm_core.files.stored.serialization import MAX_GENERATED_NODES
from psipm_core.graphs.graph import Graph

LOOPBACK = ("127.0.0.1", "localhost", "::1")
ROOM_VARIABLE = "PSIPM_ROOM"


@dataclass(frozen=True)
class VisitorLimits:
    files: FileLimits  # its limit on edges also applies to generated and edited graphs
    generated_nodes: int
    sweep_points: int  # on each axis
    snapshot_bytes: int  # for the iterates that one run stores
    seconds: float  # for one solve, sweep, comparison or search


LOCAL_LIMITS = VisitorLimits(APP_LIMITS, MAX_GENERATED_NODES, 15, 200 * 2**20, float("inf"))
ROOM_LIMITS = VisitorLimits(FileLimits(size=20 * 2**20, edges=60_000), 10_000, 7, 16 * 2**20, 60.0)


def current_limits() -> VisitorLimits:
    """The local limits if only this computer can reach the server, and else those of a room."""
    from streamlit import get_option

    local = get_option("server.address") in LOOPBACK and not os.environ.get(ROOM_VARIABLE)
    return LOCAL_LIMITS if local else ROOM_LIMITS


def require_drawable(graph: Graph, limit: int = LOCAL_LIMITS.files.edges) -> None:
    if max(graph.edges, graph.nodes) > limit:
        raise InputError(
            f"{graph.name} has {graph.nodes:,} nodes and {graph.edges:,} edges, and at most "
            f"{limit:,} of each can be drawn here. `psipm solve` takes far more."
        )
