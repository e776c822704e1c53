"""The tabs under the stage of the Plan page."""
