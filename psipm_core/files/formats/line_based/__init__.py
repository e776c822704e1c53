"""Text formats with their own syntax of one record on each line."""
