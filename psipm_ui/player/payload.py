"""Pack an outcome for the player. `web/data/payload.js` unpacks it and documents every field.

The layout is the header's length in four bytes, the header as JSON, and then the arrays, each
starting at a multiple of eight bytes.
"""

import json
import math
from collections.abc import Sequence
from typing import Any

import numpy as np

from psipm_core import Iteration, Result, Settings
from psipm_core.formatting import counted, duration, format_cost
from psipm_core.plans.helper_node import without_helper
from psipm_core.plans.plan import tight_arcs
from psipm_core.scenario import Scenario
from psipm_core.settings import DECLARED, changed_values
from psipm_ui.player import captions
from psipm_ui.player.assets import potential_colours
from psipm_ui.player.frames import Frames, frames_of, to_float32
from psipm_ui.player.geometry import Arrays, graph_arrays, graph_key, origin_key, stage_names
from psipm_ui.player.options import PlayerOptions
from psipm_ui.player.slider_data import slider_data
from psipm_ui.sliders.stops import SLIDERS
from psipm_ui.text.setting_labels import format_differences, format_in_method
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
    "factor_nonzeros",
    "proximal_step",
)


def pack(
    outcome: Outcome, options: PlayerOptions | None = None, last_action: tuple[str, int] = ("", 0)
) -> bytes:
    scenario, result, graph = outcome.scenario, outcome.result, outcome.scenario.graph
    options, mass = options or PlayerOptions(), scenario.mass
    arrays = graph_arrays(graph, scenario.first_graph) | {"source": mass.source, "sink": mass.sink}
    header: dict[str, Any] = {
        "lineage": origin_key(scenario.first_graph),
        "graphKey": graph_key(scenario),
        "canvas": not scenario.first_graph.nodes,
        "title": graph.name,
        "names": stage_names(scenario),
        "edgeNames": graph.edge_names,
        "notice": captions.graph_caption(scenario, options.views),
        "normalized": scenario.normalize,
        "partial": scenario.partial,
        "lastStroke": last_action,
        "status": result.status if result else "solving" if outcome.task else "waiting",
        "whyWaiting": captions.why_waiting(outcome) if outcome.prompt else "",
        "prompt": outcome.prompt,
        "setting": "",
        "potentialColours": potential_colours(),
        "settingsText": _settings_text(scenario.settings),
        "sliders": slider_data(outcome) if options.sliders else None,
        "noMechanism": "",
        **dict.fromkeys(("run", "shift", "selection", "exhibit", "mechanism", "demonstration")),
        **{
            name: getattr(options, name)
            for name in ("kind", "tools", "views", "charts", "autoplay")
        },
    }
    if result:
        tight = tight_arcs(scenario.problem(), result) if "proof" in options.views else None
        result = without_helper(scenario, result)
        frames = frames_of(graph, result, tight, answer_only=options.kind == "planner")
        header["run"] = _run_header(outcome, result, frames)
        arrays |= {
            "net": frames.net,
            "twoWayFlow": frames.two_way,
            "state": frames.state,
            "potential": frames.potential,
        }
    if change := options.change:
        scale = float(np.abs(change.per_edge).max(initial=0))
        header["shift"] = {"words": change.summary, "scale": scale or 1}
        header["views"] = (*options.views, *["change"] * bool(scale))
        arrays["change"] = to_float32(change.per_edge)
    return _serialize(header | options.header, arrays | options.arrays)


def _run_header(outcome: Outcome, result: Result, frames: Frames) -> dict[str, Any]:
    scenario, previous = outcome.scenario, outcome.previous
    obstacle, last = result.cut or result.cycle, result.history[-1]
    widest = _flow_scale(scenario, result, frames)
    return {
        "id": outcome.number,
        "cost": result.cost,
        "figure": ""
        if result.cost is None
        else f"{scenario.figure_name} = {format_cost(result.cost)}",
        "effort": f"{counted(result.iterations, 'iteration')} · {duration(result.seconds)} · "
        + last.linear_solver,
        "sentences": captions.iteration_captions(scenario, result),
        "curves": _curves(result.history),
        "previous": previous
        and {
            "curves": _curves(previous.history),
            "change": format_differences(previous.scenario.settings, scenario.settings),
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


def _settings_text(settings: Settings) -> str:
    """The method, the three sliders, and every other setting that is not at its default."""
    names = dict.fromkeys([*SLIDERS, *changed_values(settings)])
    values = [
        f"{DECLARED[name].label} = "
        + format_in_method(name, getattr(settings, name), settings.method)
        for name in names
        if name != "method"
    ]
    return ", ".join([f"{settings.method} method", *values])


def _curves(history: Sequence[Iteration]) -> dict[str, list[float]]:
    def finite(value: float) -> float:
        return value if math.isfinite(value) else 1e300

    return {name: [finite(getattr(row, name)) for row in history] for name in _CURVES}


def _flow_scale(scenario: Scenario, result: Result, frames: Frames) -> float:
    """The flow that is drawn widest. For a failed run, use the total mass instead of its flow."""
    total = float(scenario.moved_mass.source.sum())
    widest = float(np.abs(frames.net[-1]).max(initial=0))
    return (widest if result.cost is not None else total) or total or widest or 1.0


def _potential_range(scenario: Scenario, frames: Frames) -> tuple[float, float]:
    """The range of the colour scale. It leaves out extreme potentials far from the flow."""
    last, mass = frames.potential[-1], scenario.mass
    relevant = np.r_[np.quantile(last, [0.02, 0.98]), last[(mass.source > 0) | (mass.sink > 0)]]
    low, high = float(relevant.min()), float(relevant.max())
    if len(relevant) > 2 and (span := float(np.ptp(relevant[2:]))):
        low = max(low, float(relevant[2:].min()) - span)
        high = min(high, float(relevant[2:].max()) + span)
    return low, high if high > low else low + 1


def _serialize(header: dict[str, Any], arrays: Arrays) -> bytes:
    blocks, offsets, offset = [], {}, 0
    for name, array in arrays.items():
        offsets[name] = (array.dtype.name, offset, array.size)
        blocks += [array.tobytes(), bytes(-array.nbytes % 8)]
        offset += array.nbytes + len(blocks[-1])
    header |= {"arrays": offsets, "arrayBytes": offset}
    text = json.dumps(header, allow_nan=False, separators=(",", ":")).encode()
    text += b" " * (-(len(text) + 4) % 8)
    return b"".join([len(text).to_bytes(4, "little"), text, *blocks])
