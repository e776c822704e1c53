"""Formats made of rows and columns: edge lists, workbooks, and grids of numbers or pixels."""
