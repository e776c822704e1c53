"""Build a graph and its mass from a file's tables, and note each guess about their meaning."""
