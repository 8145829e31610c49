"""Getting the lessons to a learner: which they are, a copy of their own, and JupyterLab."""
