"""Scenario files and links: psipm's own versioned formats, which later releases must open."""
