"""Figures that stand beside the stage and follow its timeline, as `lesson-figure.js` takes them."""
