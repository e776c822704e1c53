"""Step rules: which Newton direction to take, and how far to go along it."""
