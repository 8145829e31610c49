"""Release and grade nbgrader assignments. Start reading at `assign` and `grade`; docs/grading.md is the manual."""
