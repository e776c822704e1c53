"""The player's captions: one for the graph, one for each iteration, and one for the outcome."""

from itertools import pairwise

from psipm_core import Iteration, Result, Safeguard, Status, diagnose
from psipm_core.files.samples import SAMPLES
from psipm_core.formatting import counted, format_number
from psipm_core.graphs.generators import FAMILIES, GraphSpec
from psipm_core.scenario import Scenario


def graph_caption(scenario: Scenario) -> str:
    """The graph's size, and what to look for in it."""
    origin, graph = scenario.origin, scenario.graph
    size = f"{counted(graph.nodes, 'node')}, {counted(graph.edges, 'edge')}."
    if scenario.edits:
        return f"{size} {counted(len(scenario.edits), 'edit')} made, which Undo takes back."
    if isinstance(origin, GraphSpec):
        return f"{size} {FAMILIES[origin.family].notice}"
    return f"{size} {SAMPLES[origin].notice}" if origin in SAMPLES else size


def iteration_captions(scenario: Scenario, result: Result) -> list[str]:
    """A caption for each row of the history."""
    start = "The starting point puts flow on every arc, and does not yet conserve mass."
    edges = result.history[0].edges_kept
    lines = [start, *(_step_caption(*pair, edges) for pair in pairwise(result.history))]
    lines[-1] = final_caption(scenario, result)
    return lines


def final_caption(scenario: Scenario, result: Result) -> str:
    """How the run ended, with advice if it failed."""
    if obstacle := result.cut or result.cycle:
        return f"{obstacle.describe(scenario.graph.node_name)} {_advice(scenario, result)}"
    return f"{result.message} {_advice(scenario, result)}".strip()


def _step_caption(before: Iteration, row: Iteration, edges: int) -> str:
    ratio = before.mu / row.mu
    change = "barely moved μ"
    if not 1 / 1.1 < ratio < 1.1:
        change = (
            f"cut μ {format_number(ratio, 2)}-fold"
            if ratio > 1
            else f"raised μ {format_number(1 / ratio, 2)}-fold"
        )
    dropped = edges - row.edges_kept
    matrix = f"{dropped:,} of {edges:,} edges dropped" if dropped else "every edge kept"
    effort = f" and {counted(row.cg_steps, 'CG step')}" if row.cg_steps else ""
    length = min(row.primal_step, row.dual_step)
    share = f"{length:.0%}" if length >= 0.01 else "Under 1%"
    text = f"{share} of a Newton step {change}, with {matrix}{effort}"
    return "; ".join([text, *_safeguards(row)]) + "."


def _safeguards(row: Iteration) -> list[str]:
    phrases = {
        Safeguard.RHO_RELEASED: f"ρ was holding x back and fell to {format_number(row.rho)}",
        Safeguard.DELTA_RELEASED: f"δ was holding y back and fell to {format_number(row.delta)}",
        Safeguard.DAMPED: "the corrector overshot and was scaled back",
        Safeguard.TRIMMED: "a few arcs were cut short so that the rest could go further",
        Safeguard.RESTORED: "CG was too slow, so the whole matrix was factorized",
    }
    return [phrases[safeguard] for safeguard in row.safeguards if safeguard in phrases]


def _advice(scenario: Scenario, result: Result) -> str:
    if result.cut:
        closed = scenario.graph.closed
        if closed is not None and closed[scenario.graph.edge_of_arc[list(result.cut.arcs)]].any():
            return "Reopen the closed edge, or move the mass."
        return "Move or erase some mass there, or balance it nearby."
    if result.cycle:
        return "Give one of its arcs a capacity or a higher cost."
    if result.status in (Status.CANCELLED, Status.OPTIMAL):
        return ""
    advice = diagnose(result, scenario.settings)
    safeguards_hint = " Or turn the safeguards on." * any(
        a.parameter == "safeguards" for a in advice[1:]
    )
    return f"{advice[0].evidence} {advice[0].action}{safeguards_hint}" if advice else ""
