"""Inexact factorizations that precondition CG, a module for each."""
