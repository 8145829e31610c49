"""The lessons' widgets, in one module for each lesson: `from pcalab.widgets import centering as widgets`."""
