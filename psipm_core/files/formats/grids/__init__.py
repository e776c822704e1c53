"""Two images, or two grids of numbers, as two distributions on a grid graph."""
