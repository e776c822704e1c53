"""What the two loops work on: the problem in standard form, and the current iterate."""
