"""Figures that stand beside the stage and follow its timeline, as `web/exhibit.js` takes them."""
