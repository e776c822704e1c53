"""Solvers for the normal equations, whose matrix is a weighted Laplacian plus a shift.

Start at `interface.py`. `selection.py` builds a solver from one of the factorizations in `direct/`
or `preconditioners/`.
"""
