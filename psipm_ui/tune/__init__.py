"""The parts of the Tune page (`pages/tune.py`): its state, and a module for each tab."""
