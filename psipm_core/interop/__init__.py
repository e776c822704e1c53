"""One-line functions for people who already have a NetworkX graph or a SciPy matrix."""
