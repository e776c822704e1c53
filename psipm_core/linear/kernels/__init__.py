"""Loops that Numba compiles. Importing any of these modules loads Numba."""
