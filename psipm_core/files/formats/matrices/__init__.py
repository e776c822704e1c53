"""Formats that store a graph as its adjacency matrix."""
