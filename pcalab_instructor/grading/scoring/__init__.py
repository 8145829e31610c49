"""Turn what happened, and the instructor's marks, into points."""
