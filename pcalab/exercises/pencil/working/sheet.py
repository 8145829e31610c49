"""What is asked for, and the sheet on which the working is gathered."""

from collections.abc import Sequence
from dataclasses import dataclass, field

from pcalab.exercises.pencil.working.lines import Line, Term, equation
from pcalab.exercises.pencil.working.numbers import Number
from pcalab.safeguards.validation import Matrix

STEPS = ("centering", "covariance", "decomposition", "projection", "twws")


@dataclass(frozen=True)
class Setting:
    cells: Sequence[Sequence[str]]  # as typed
    names: Sequence[str]
    ddof: int = 1
    scale: bool = False
    route: str = "eigen"
    upto: str = "twws"
    axis: int = 0  # TWWS shows one round of one axis.
    round: int = 1
    start: Sequence[float] | None = None
    edit: int = 0  # Counts the learner's changes. A run of typing, or the moves of one drag, are one.

    @property
    def divisor(self) -> int:
        return len(self.cells) - self.ddof

    def reaches(self, step: str) -> bool:
        return STEPS.index(step) <= STEPS.index(self.upto)


@dataclass(frozen=True)
class Entry:
    number: Number
    symbol: str
    about: str
    lines: Sequence[Line]
    term: Term | None = None  # the sum of its last line


@dataclass
class Sheet:
    setting: Setting
    entries: dict[str, Entry] = field(default_factory=dict)  # by id
    remarks: list[str] = field(default_factory=list)
    slips: list[str] = field(default_factory=list)  # the ids of cells that hold no number
    tables: dict[str, Matrix] = field(default_factory=dict)  # X, and as many of mean, d, U and F as were reached
    rounds: list[int] = field(default_factory=list)  # how many each axis takes
    axis: int = 0  # The round on show: the one asked for, or the nearest that there is.
    round: int = 1

    def note(self, number: Number, symbol: str, about: str, *lines: Line) -> None:
        self.entries[number.id] = Entry(number, symbol, about, lines)

    def derive(self, number: Number, symbol: str, about: str, term: Term, first: Sequence[Line] = ()) -> None:
        """Enter a number with the sum that gives it, after any lines that lead up to that."""
        self.entries[number.id] = Entry(number, symbol, about, (*first, equation(f"{symbol} = ", term, number)), term)
