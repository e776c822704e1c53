"""The parts of the Plan page (`pages/plan.py`): its state, player, side panel and tabs."""
