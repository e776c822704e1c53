"""Pack an outcome for the player. `web/payload.js` unpacks it and documents every field.

The layout is the header's length in four bytes, the header as JSON, and then the arrays, each
starting at a multiple of eight bytes.
"""

import json
import math
from collections.abc import Sequence
from typing import Any

import numpy as np

from psipm_core import Iteration, Result
from psipm_core.formatting import counted, duration, figure
from psipm_core.plans.plan import tight_arcs
from psipm_core.scenario import Scenario
from psipm_ui.player import captions
from psipm_ui.player.frames import Frames, drawable, frames_of
from psipm_ui.player.geometry import Arrays, graph_key, lineage, names_of, scenery
from psipm_ui.player.options import Staging
from psipm_ui.text.setting_labels import differences
from psipm_ui.workspace.outcome import Outcome

_CURVES = (
    "mu",
    "rho",
    "delta",
    "primal_residual",
    "dual_residual",
    "gap",
    "arcs_kept",
    "edges_kept",
    "cg_steps",
    "proximal_step",
)


def pack(
    outcome: Outcome, staging: Staging | None = None, last_stroke: tuple[str, int] = ("", 0)
) -> bytes:
    scenario, result, graph = outcome.scenario, outcome.result, outcome.scenario.graph
    staging, mass = staging or Staging(), scenario.mass
    arrays = scenery(graph, scenario.first_graph) | {"source": mass.source, "sink": mass.sink}
    header: dict[str, Any] = {
        "lineage": lineage(scenario.first_graph),
        "graphKey": graph_key(scenario),
        "canvas": not scenario.first_graph.nodes,
        "title": graph.name,
        "names": names_of(graph),
        "notice": captions.notice(scenario),
        "normalized": scenario.normalize,
        "lastStroke": last_stroke,
        "status": result.status if result else "solving" if outcome.job else "waiting",
        "prompt": outcome.prompt,
        "setting": "",
        **dict.fromkeys(("run", "shift", "selection", "exhibit")),
        **{
            name: getattr(staging, name)
            for name in ("kind", "tools", "views", "charts", "autoplay")
        },
    }
    if result:
        tight = tight_arcs(scenario.problem(), result) if "proof" in staging.views else None
        frames = frames_of(graph, result, tight, answer_only=staging.kind == "planner")
        header["run"] = _run(outcome, result, frames)
        arrays |= {name: getattr(frames, name) for name in ("net", "haze", "state", "potential")}
    if shift := staging.shift:
        scale = float(np.abs(shift.change).max(initial=0))
        header["shift"] = {"words": shift.words, "scale": scale or 1}
        header["views"] = (*staging.views, *["change"] * bool(scale))
        arrays["change"] = drawable(shift.change)
    return _joined(header | staging.header, arrays | staging.arrays)


def _run(outcome: Outcome, result: Result, frames: Frames) -> dict[str, Any]:
    scenario, previous = outcome.scenario, outcome.previous
    obstacle, last = result.cut or result.cycle, result.history[-1]
    widest = _flow_scale(scenario, result, frames)
    return {
        "id": outcome.number,
        "cost": result.cost,
        "figure": "" if result.cost is None else f"{scenario.figure_name} = {figure(result.cost)}",
        "effort": f"{counted(result.iterations, 'iteration')} · {duration(result.seconds)} · "
        + last.linear_solver,
        "sentences": captions.sentences(scenario, result),
        "curves": _curves(result.history),
        "previous": previous
        and {
            "curves": _curves(previous.history),
            "change": differences(previous.settings, scenario.settings),
        },
        "frames": frames.iterations,
        "spread": float(
            np.sum(np.abs(frames.net[-1]) > widest / 30) / max(scenario.graph.edges, 1)
        ),
        "flowScale": widest,
        "potentialRange": _potential_range(scenario, frames),
        "obstacle": obstacle
        and {
            "kind": "cut" if result.cut else "cycle",
            "nodes": obstacle.nodes,
            "edges": scenario.graph.edge_of_arc[list(obstacle.arcs)].tolist(),
        },
    }


def _curves(history: Sequence[Iteration]) -> dict[str, list[float]]:
    def finite(value: float) -> float:
        return value if math.isfinite(value) else 1e300

    return {name: [finite(getattr(row, name)) for row in history] for name in _CURVES}


def _flow_scale(scenario: Scenario, result: Result, frames: Frames) -> float:
    """The flow that is drawn widest. A failed run's last iterate is no guide to it."""
    total = float(scenario.moved_mass.source.sum())
    widest = float(np.abs(frames.net[-1]).max(initial=0))
    return (widest if result.cost is not None else total) or total or widest or 1.0


def _potential_range(scenario: Scenario, frames: Frames) -> tuple[float, float]:
    """Far from the flow, potentials are free to wander; they must not use up the colours."""
    last, mass = frames.potential[-1], scenario.mass
    telling = np.r_[np.quantile(last, [0.02, 0.98]), last[(mass.source > 0) | (mass.sink > 0)]]
    low, high = float(telling.min()), float(telling.max())
    if len(telling) > 2 and (span := float(np.ptp(telling[2:]))):
        low = max(low, float(telling[2:].min()) - span)
        high = min(high, float(telling[2:].max()) + span)
    return low, high if high > low else low + 1


def _joined(header: dict[str, Any], arrays: Arrays) -> bytes:
    blocks, places, offset = [], {}, 0
    for name, array in arrays.items():
        places[name] = (array.dtype.name, offset, array.size)
        blocks += [array.tobytes(), bytes(-array.nbytes % 8)]
        offset += array.nbytes + len(blocks[-1])
    header |= {"arrays": places, "arrayBytes": offset}
    text = json.dumps(header, allow_nan=False, separators=(",", ":")).encode()
    text += b" " * (-(len(text) + 4) % 8)
    return b"".join([len(text).to_bytes(4, "little"), text, *blocks])
