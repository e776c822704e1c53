"""The "Why it is optimal" tab: the duality argument, with this plan's numbers."""

import numpy as np
import streamlit as st

from psipm_core.formatting import counted, format_cost
from psipm_core.plans.plan import tight_arcs
from psipm_core.solver.termination.certificate import CertificateChecker
from psipm_ui.display.certificate import show_certificate
from psipm_ui.plan.analysis import Analysis


def show_optimality(analysis: Analysis) -> None:
    graph, problem, result = analysis.scenario.graph, analysis.problem, analysis.result
    if not result.certificate.holds:
        st.warning(f"This plan is not certified. {result.message}")
        show_certificate(result)
        return
    answer = CertificateChecker(problem, result.certificate.tol).check(
        result.flow, result.potential
    )
    tight = np.add(*graph.each_way(tight_arcs(problem, result))) > 0
    used = np.abs(graph.net(result.flow)) > 1e-9 * result.flow.max(initial=0)
    bounds = ""
    if graph.as_solved.bounded:
        bounds = (
            " Bounds are an exception: the price may rise by more along a full or closed edge, and "
            "by less along an edge that must carry a minimum flow. The number allows for both."
        )
    st.markdown(
        f"""
1. **Every node has a price**, its potential. The *Why optimal* view shows the prices as colours.
2. **Along each edge, the price rises by at most the edge's cost.** So every plan costs at least
   the value of the mass at the sinks minus its value at the sources. That difference is
   **{format_cost(answer.dual_objective)}**.{bounds}
3. **This plan costs exactly that: {format_cost(answer.cost)}.** An edge is *tight* if the price
   rises by exactly its cost. The plan uses {counted(used.sum(), "edge")}. Tight edges:
   {np.sum(used & tight):,} used, and {np.sum(tight & ~used):,} unused.
"""
    )
    show_certificate(result)
