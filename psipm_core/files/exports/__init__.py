"""Write a scenario or its result for other programs. `registry.EXPORTS` lists the kinds."""
