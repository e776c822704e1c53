"""The details below the Explore player: the certificate, the table of iterations and the notes."""

import pandas as pd
import streamlit as st

from psipm_core import Result
from psipm_core.formatting import format_identifier
from psipm_core.messages import Interface, worded
from psipm_ui.display.certificate import show_certificate
from psipm_ui.workspace.outcome import Outcome

_SCIENTIFIC = "%.2e"
# Field of the history: heading, format and meaning.
_COLUMNS = {
    "iteration": ("Iteration", "%d", "Newton steps taken; 0 is the starting point."),
    "proximal_step": ("k", "%d", "The proximal step that this iterate belongs to."),
    "mu": ("μ", _SCIENTIFIC, "The mean of xᵢsᵢ, in the solver's units."),
    "primal_residual": ("Primal res.", _SCIENTIFIC, "Mass not conserved, over the total mass."),
    "dual_residual": ("Dual res.", _SCIENTIFIC, "The worst of c − Aᵀy − s, over a typical cost."),
    "gap": ("Gap", _SCIENTIFIC, "The difference of the two objectives, over the cost."),
    "primal_objective": ("Primal obj.", "%.8g", "The cost of this iterate's flow."),
    "dual_objective": ("Dual obj.", "%.8g", "The value of this iterate's potentials."),
    "rho": ("ρ", "%.0e", "The primal regularization in force."),
    "delta": ("δ", "%.0e", "The dual regularization in force."),
    "arcs_kept": ("Arcs kept", "%d", "Arcs above the sparsification threshold."),
    "edges_kept": ("Edges kept", "%d", "Pairs of nodes with at least one arc kept."),
    "cg_steps": ("CG steps", "%d", "Conjugate gradient steps in this iteration."),
    "primal_step": ("α primal", "%.3f", "The share of the Newton step that x took."),
    "dual_step": ("α dual", "%.3f", "The share of the Newton step that y and s took."),
    "natural_residual": ("‖rₖ‖", _SCIENTIFIC, "The natural residual, which ends a proximal step."),
    "centrality_min": ("Least xs/μ", "%.3g", "The smallest product xᵢsᵢ, over μ."),
    "centrality_max": ("Greatest xs/μ", "%.3g", "The largest product xᵢsᵢ, over μ."),
    "newton_error": ("‖ζ‖", _SCIENTIFIC, "The Newton system's error against the whole matrix."),
    "factor_nonzeros": ("Factor size", "%d", "Non-zeros in the triangular factor."),
    "seconds": ("Seconds", "%.3f", "Time since the solve began."),
}


def show_run_details(result: Result) -> None:
    show_certificate(result)
    st.subheader("Iterations", anchor=False)
    table = pd.DataFrame({name: [getattr(r, name) for r in result.history] for name in _COLUMNS})
    table["Linear solver"] = [row.linear_solver for row in result.history]
    table["Safeguards"] = [format_identifier(", ".join(row.safeguards)) for row in result.history]
    columns = {
        name: st.column_config.NumberColumn(heading, format=form, help=meaning)
        for name, (heading, form, meaning) in _COLUMNS.items()
    }
    st.dataframe(table, column_config=columns, hide_index=True)


def show_notes(outcome: Outcome) -> None:
    """What was guessed in reading the graph, and anything that the solver adjusted."""
    if notes := (*outcome.scenario.notes, *(outcome.result.notes if outcome.result else ())):
        st.subheader("Notes", anchor=False)
        st.text("\n".join(f"• {worded(note, Interface.APP)}" for note in notes))
