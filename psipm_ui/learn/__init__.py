"""Lessons: their files in `content`, and the code that reads, runs and shows them."""
