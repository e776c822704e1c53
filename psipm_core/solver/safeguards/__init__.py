"""The departures from the paper, a module for each. `method.py` says which method uses which."""
