"""Read tables of mass and lists of sites."""
