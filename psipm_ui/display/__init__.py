"""The output that several pages share: page frame, charts, progress bars, certificate."""
