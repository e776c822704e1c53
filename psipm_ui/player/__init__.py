"""The player, which draws a run in the browser: Python packs the data, and `web` draws it.

The *stage* is the part of the player in which the graph is drawn and edited.
"""
