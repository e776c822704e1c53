"""What a run records of each iterate, and the monitor that ends it."""
