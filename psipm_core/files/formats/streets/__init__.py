"""Read a street network from the lines in a GIS file."""
