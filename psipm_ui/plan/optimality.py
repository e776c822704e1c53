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
            " An edge that is full or closed may break this rule, and one held at a lower bound "
            "may be too dear. The sum allows for both."
        )
    st.markdown(
        f"""
1. **Every node has a price**, its potential. The stage's *Why optimal* view shows them as colour.
2. **No edge is a bargain:** along each, the price rises by no more than the edge costs. So no plan
   can cost less than the mass is worth at the sinks, less its worth at the sources. That is
   **{format_cost(answer.dual_objective)}**.{bounds}
3. **This plan costs just that: {format_cost(answer.cost)}.** An edge is *tight* where the
   price rises by exactly the cost. That holds on {np.sum(used & tight):,} of the
   {counted(used.sum(), "edge")}
   that the plan uses, and on {np.sum(tight & ~used):,} that it does not need.
"""
    )
    show_certificate(result)
