"""Run a lesson, and record every frame of its widgets for pages that have no Python."""
