"""Show a result's optimality certificate as a table of checks."""

import streamlit as st

from psipm_core import Result
from psipm_core.formatting import format_number


def show_certificate(result: Result) -> None:
    proof = result.certificate
    checks = {
        "Mass is conserved at every node": proof.conservation,
        "Every flow is within its bounds": proof.bounds,
        "No arc offers a cheaper way (reduced costs)": proof.reduced_costs,
        "The cost meets its lower bound (duality gap)": proof.gap,
        "Any mass left over is too little to change the cost": proof.stray_cost,
    }
    st.subheader("Certificate", anchor=False)
    lines = [
        f"| {claim} | {format_number(error, 2)} | "
        f"{'✓ holds' if error <= proof.tol else '✗ fails'} |"
        for claim, error in checks.items()
    ]
    heading = (
        f"| Checked on the original data | Relative error | Within {format_number(proof.tol)} |"
    )
    st.markdown("\n".join([heading, "|-|-|-|", *lines]))
