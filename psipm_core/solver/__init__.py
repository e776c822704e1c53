"""PS-IPM. `proximal_point` is the paper's Algorithm 1, and `interior_point` its Algorithm 2.

`run` calls them with the parts that `method` chooses. docs/method.md maps each formula to its
function. The numerical kernel uses the paper's letters: min cᵀx with Ax = b and x ≥ 0,
potentials y, and dual slacks s.
"""
