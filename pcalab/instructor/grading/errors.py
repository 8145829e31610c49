"""The two ways in which input can be refused."""


class ClassroomError(Exception):
    """The command cannot go on. The message names the cause and the remedy."""


class Ungradable(Exception):
    """One student's work cannot be scored. The rest of the class is unaffected."""

    def __init__(self, status: str, reason: str) -> None:
        super().__init__(reason)
        self.status = status
