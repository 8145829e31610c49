"""Release and grade nbgrader assignments. Start reading at `assign` and `grade`; docs/grading.md has the rules.

A submission meets the folders in this order: source, collecting, rebuilding, running, scoring, reporting.
"""


class ClassroomError(Exception):
    """The command cannot go on. The message names the cause and the remedy."""


class Ungradable(Exception):
    """One student's work cannot be scored. The rest of the class is unaffected."""

    def __init__(self, status: str, reason: str) -> None:
        super().__init__(reason)
        self.status = status
