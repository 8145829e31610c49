"""What was asked of `pca`."""

from dataclasses import dataclass
from numbers import Real
from typing import Literal, get_args

from numpy.typing import ArrayLike

from pcalab.safeguards.validation import TableNames, check_count

Method = Literal["auto", "eigen", "svd", "twws", "lanczos"]
Rule = Literal["residual", "eigenvalue"]
METHODS: tuple[Method, ...] = get_args(Method)
RULES: tuple[Rule, ...] = get_args(Rule)


@dataclass(frozen=True)
class Stopping:
    """When a method that goes in rounds stops. Without a tolerance, the method uses its own."""

    rule: Rule = "residual"
    tolerance: float | None = None
    max_rounds: int = 10_000

    def check(self) -> None:
        if self.rule not in RULES:
            raise ValueError(f"rule must be 'residual' or 'eigenvalue', not {self.rule!r}.")
        if self.tolerance is not None and not (isinstance(self.tolerance, Real) and 0 <= float(self.tolerance) < 1):
            raise ValueError(f"tolerance must be at least 0 and below 1, such as 1e-10, not {self.tolerance!r}.")
        check_count("max_rounds", self.max_rounds, 1)

    def tolerance_or(self, default: float) -> float:
        return default if self.tolerance is None else self.tolerance


@dataclass(frozen=True, eq=False)
class Request:
    names: TableNames
    k: int  # how many axes
    scale: bool
    ddof: int
    method: Method
    start: ArrayLike | None
    stopping: Stopping
    progress: bool

    def __post_init__(self) -> None:
        if self.method not in METHODS:
            raise ValueError(f"method must be one of {', '.join(map(repr, METHODS))}, not {self.method!r}.")
