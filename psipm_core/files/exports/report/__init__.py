"""The report of a plan: `contents` decides what it says, and two writers lay it out."""
