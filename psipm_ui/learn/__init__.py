"""The parts of the Learn page (`pages/learn.py`). To add a lesson, put a TOML file in `content`."""
