"""Find each student's notebook in a download, and the student in the roster."""
