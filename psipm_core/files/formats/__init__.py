"""A reader for each file format, grouped by kind, and the table that lists them all.

To add a format, write a module in one of the subpackages and add a row to `registry.FORMATS`.
"""
