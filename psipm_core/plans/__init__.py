"""Analysis of a solution: its routes, who ships to whom, and a spanning-tree plan."""
