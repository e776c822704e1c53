"""The textbook transportation table: costs inside, and supply and demand in the margins."""
