"""How much one visitor may ask for: less in a room, where others share the server."""

import os
from dataclasses import dataclass

from psipm_core import InputError
from psipm_core.files.input.input_file import APP_LIMITS, Limits
from psipm_core.files.stored.serialization import MOST_NODES
from psipm_core.graphs.graph import Graph

LOOPBACK = ("127.0.0.1", "localhost", "::1")
ROOM_VARIABLE = "PSIPM_ROOM"


@dataclass(frozen=True)
class Allowance:
    files: Limits  # the edges here bound every graph, however it was made
    generated: int  # nodes
    sweep_points: int  # on each axis
    snapshot_bytes: int  # of the iterates that one run keeps
    seconds: float  # for one solve, sweep, comparison or search


ALONE = Allowance(APP_LIMITS, MOST_NODES, 15, 200 * 2**20, float("inf"))
ROOM = Allowance(Limits(size=20 * 2**20, edges=60_000), 10_000, 7, 16 * 2**20, 60.0)


def allowance() -> Allowance:
    from streamlit import get_option

    alone = get_option("server.address") in LOOPBACK and not os.environ.get(ROOM_VARIABLE)
    return ALONE if alone else ROOM


def require_drawable(graph: Graph, most: int = ALONE.files.edges) -> None:
    if max(graph.edges, graph.nodes) > most:
        raise InputError(
            f"{graph.name} has {graph.nodes:,} nodes and {graph.edges:,} edges, and at most "
            f"{most:,} of each can be drawn here. `psipm solve` takes far more."
        )
