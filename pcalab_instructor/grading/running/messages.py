"""What the grader and a worker say to each other, inside Jupyter's messages."""

from dataclasses import dataclass, field, replace
from typing import Any, Literal

Stop = Literal["", "time limit", "memory limit", "output limit", "file limit", "crashed", "out of time"]


@dataclass(frozen=True)
class Scope:
    """Whose names a cell works with."""

    owner: Literal["student", "given", "test"] = "student"
    sets: list[str] = field(default_factory=list)  # by a given cell, or by a test's visible part
    asked: list[str] = field(default_factory=list)  # A test takes these from the student, whoever else has set them.
    shared: list[str] = field(default_factory=list)  # The source's functions read these, so a test may set them.


@dataclass(frozen=True)
class Order:
    """A cell to run."""

    index: int
    code: str
    keep_output: bool
    goes_on: bool  # past a line that fails by accident, such as an import of a package that is not here
    scope: Scope
    inputs: dict[str, str]  # Files that lie in the folder while this cell runs, in base 64.
    keys: dict[str, str]  # The same, but the student's code cannot open them.
    note_openings: bool

    @staticmethod
    def from_json(fields: dict[str, Any]) -> "Order":
        return replace(Order(**fields), scope=Scope(**fields["scope"]))


@dataclass(frozen=True)
class Fault:
    """An exception."""

    type: str
    message: str
    is_mistake: bool
    frames: list[tuple[int, int]]  # The cell and line of each notebook frame that it passed through, outermost first.
    cause: "Fault | None" = None
    credit: float = 0  # A mistake's part marks, as a fraction.
    is_known: bool = True  # False for a mistake that its test could not explain
    is_blank: bool = False  # The test found the stub in place of an answer.
    undefined_name: str = ""  # of a NameError

    @staticmethod
    def from_json(fields: dict[str, Any] | None) -> "Fault | None":
        if fields is None:
            return None
        return replace(Fault(**fields), cause=Fault.from_json(fields["cause"]))

    def __str__(self) -> str:
        return f"{self.type}: {self.message}" if self.message else self.type


@dataclass(frozen=True)
class Opening:
    """A file that a cell opened."""

    name: str
    is_created: bool
    frames: list[tuple[int, int]]  # as in a Fault


@dataclass(frozen=True)
class Outcome:
    """What happened in one cell."""

    stop: Stop = ""
    error: Fault | None = None
    value: bool | float | None = None
    text: str = ""
    pictures: list[str] = field(default_factory=list)  # as data: addresses
    openings: list[Opening] = field(default_factory=list)
    me: str = ""  # who the student says that they are
    letters: list[str] = field(default_factory=list)  # one for each `Choice` judged; "" if the answer was no option

    @staticmethod
    def from_json(fields: dict[str, Any]) -> "Outcome":
        openings = [Opening(**each) for each in fields["openings"]]
        return replace(Outcome(**fields), error=Fault.from_json(fields["error"]), openings=openings)
