"""The parts that only the Explore page (`app.py`) shows."""
