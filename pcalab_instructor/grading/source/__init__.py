"""The instructor's source notebook, and the students' copy of it."""
