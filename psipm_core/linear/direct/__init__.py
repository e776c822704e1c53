"""Exact sparse Cholesky factorizations, a module for each library."""
