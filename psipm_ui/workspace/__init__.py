"""One visitor's state: scenario, undo history, pinned runs, background tasks and limits."""
