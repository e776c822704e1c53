"""The departures from the paper that concern the normal equations, a module for each."""
