"""The player's captions: one for the graph, one for each iteration, and one for the outcome."""

from collections.abc import Collection
from itertools import pairwise

from psipm_core import Iteration, Result, Safeguard, Settings, Status, diagnose
from psipm_core.compiling import LARGE
from psipm_core.files.samples import SAMPLES
from psipm_core.formatting import counted, format_number
from psipm_core.graphs.generators import FAMILIES, GraphSpec
from psipm_core.graphs.partial import excess
from psipm_core.plans.helper_node import without_helper
from psipm_core.scenario import Scenario
from psipm_ui.workspace.outcome import CANCELLED_BEFORE_START, Outcome

# By sample. They are shown only where the player has that view.
_MATRIX_VIEW_HINTS = {"terrain": " In the Newton matrix view, the edges on the ridges are dropped."}


def graph_caption(scenario: Scenario, views: Collection[str] = ()) -> str:
    """The graph's size, and what to look for in it."""
    origin, graph = scenario.origin, scenario.graph
    size = f"{counted(graph.nodes, 'node')}, {counted(graph.edges, 'edge')}."
    if scenario.warnings:  # their text is under the stage, where a small window hides it
        size += f" ⚠ The file was read with {counted(len(scenario.warnings), 'warning')}."
    if scenario.edits:
        return f"{size} {counted(len(scenario.edits), 'edit')} made. Undo takes edits back."
    if isinstance(origin, GraphSpec):
        return f"{size} {FAMILIES[origin.family].notice}"
    if origin not in SAMPLES:
        return size
    hint = _MATRIX_VIEW_HINTS.get(origin, "") if "matrix" in views else ""
    return f"{size} {SAMPLES[origin].notice}{hint}"


def why_waiting(outcome: Outcome) -> str:
    """In a few words, why there is no run. The outcome's prompt says more."""
    scenario = outcome.scenario
    if outcome.prompt == CANCELLED_BEFORE_START:
        return "cancelled"
    if not scenario.graph.nodes:
        return "empty"
    if scenario.edits and not scenario.graph.edges:
        return "waiting for an edge"
    if scenario.missing_side:
        return "waiting for mass"
    if not (scenario.normalize or scenario.partial) and excess(scenario.mass):
        return "totals differ"
    return "cannot be solved"


def iteration_captions(scenario: Scenario, result: Result) -> list[str]:
    """A caption for each row of the history."""
    start = "The starting point puts flow on every arc, and does not yet conserve mass."
    edges = result.history[0].edges_kept
    ignored = _ignores_c_t(scenario.settings, result)
    lines = [start, *(_step_caption(*pair, edges, ignored) for pair in pairwise(result.history))]
    lines[-1] = final_caption(scenario, result) + _clean_up_note(scenario, result)
    return lines


def final_caption(scenario: Scenario, result: Result) -> str:
    """How the run ended, with advice if it failed."""
    result = without_helper(scenario, result)
    if obstacle := result.cut or result.cycle:
        return f"{obstacle.describe(scenario.graph.node_name)} {_advice(scenario, result)}"
    return f"{result.message} {_advice(scenario, result)}".strip()


def _clean_up_note(scenario: Scenario, result: Result) -> str:
    """Explain an optimal run whose charts end above the tolerance."""
    last = result.history[-1]
    error = max(last.primal_residual, last.dual_residual, last.gap)
    if result.status != Status.OPTIMAL or error <= scenario.settings.tol:
        return ""
    return (
        f" The residuals end at {format_number(error, 2)}, because they are measured before the "
        "last iterate is cleaned up."
    )


def _ignores_c_t(settings: Settings, result: Result) -> bool:
    """Whether the run kept every arc whatever its weight, as `automatic_solver` may decide."""
    chosen = (settings.method, settings.linear_solver, settings.c_t)
    return chosen == ("automatic", "auto", Settings.c_t) and result.history[0].arcs_kept >= LARGE


def _step_caption(before: Iteration, row: Iteration, edges: int, ignores_c_t: bool) -> str:
    length = format_number(min(row.primal_step, row.dual_step), 2)
    old, new = format_number(before.mu, 2), format_number(row.mu, 2)
    change = f"{'fell' if row.mu < before.mu else 'rose'} from {old} to {new}"
    dropped = edges - row.edges_kept
    reason = ": on a large graph, Automatic ignores the default Cₜ" if ignores_c_t else ""
    sentences = [
        f"Newton step of length {length}.",
        f"μ stayed at {new}." if old == new else f"μ {change}.",
        f"Dropped edges: {dropped:,} of {edges:,}." if dropped else f"Every edge was kept{reason}.",
        *[f"CG took {counted(row.cg_steps, 'step')}."] * bool(row.cg_steps),
        *_safeguards(row, ignores_c_t),
    ]
    return " ".join(sentences)


def _safeguards(row: Iteration, ignores_c_t: bool) -> list[str]:
    remedy = "its preconditioner was replaced" if ignores_c_t else "the full matrix was factorized"
    sentences = {
        Safeguard.RHO_RELEASED: f"ρ slowed the flow, and was lowered to {format_number(row.rho)}.",
        Safeguard.RHO_RAISED: f"ρ was raised to {format_number(row.rho)} to limit rounding errors.",
        Safeguard.DELTA_RELEASED: (
            f"δ slowed the potentials, and was lowered to {format_number(row.delta)}."
        ),
        Safeguard.DAMPED: "The corrector went too far, and was scaled down.",
        Safeguard.TRIMMED: "A few arcs took a shorter step, so that the rest could go further.",
        Safeguard.RECENTRED: "The step was short, and centrality correctors made it longer.",
        Safeguard.RESTORED: f"CG was too slow, so {remedy}.",
    }
    return [sentences[safeguard] for safeguard in row.safeguards if safeguard in sentences]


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
    if result.status == Status.TIME_LIMIT:
        return "Raise or clear the time limit, under Advanced."
    advice = diagnose(result, scenario.settings)
    if not advice:
        return ""
    other_method = [each for each in advice[1:] if each.settings.method != scenario.settings.method]
    alternative = f" Or use the {other_method[0].settings.method} method." if other_method else ""
    return f"{advice[0].evidence} {advice[0].action}{alternative}"
