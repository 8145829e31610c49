"""When TWWS stops, and when the axes at which it stopped may be untrue."""

from collections.abc import Iterator
from dataclasses import dataclass, replace

import numpy as np
from numpy.typing import ArrayLike

from pcalab.accuracy.precision import AGREEMENT
from pcalab.result import Round
from pcalab.safeguards.request import Stopping
from pcalab.safeguards.validation import EPSILON, Vector

TOLERANCE = 1e-10
SETTLED = 2e-8  # With close eigenvalues, the error that remains is about fifty times the last step.
LEAST_IN_A_RANDOM_START = 1e-12  # A random start's component along any one axis is larger than this.


@dataclass(frozen=True)
class Referee:
    stopping: Stopping
    size: float  # the Frobenius norm of the centered table

    def __post_init__(self) -> None:
        self.stopping.check()

    def with_defaults(self) -> "Referee":
        return replace(self, stopping=Stopping(max_rounds=max(100, self.stopping.max_rounds)))

    @property
    def noise(self) -> float:
        """A weighted sum this small holds only rounding errors."""
        return 16 * EPSILON * self.size

    def is_zero(self, u: Vector, s: float) -> bool:
        return bool(np.linalg.norm(u) <= self.noise or s <= self.noise**2)

    def step(self, residual: float, change: float) -> float:
        return residual if self.stopping.rule == "residual" else change

    def has_converged(self, residual: float, change: float, s: float) -> bool:
        jitter = self.noise / np.sqrt(s)  # Rounding alone moves t this far.
        return bool(self.step(residual, change) <= max(self.stopping.tolerance_or(TOLERANCE), jitter))

    def doubt_about(self, finals: list[Round]) -> str:
        """Return a warning if an axis has not settled, and otherwise nothing."""
        unsettled = [f"PC{j + 1}" for j, last in enumerate(finals) if not last.converged]
        if unsettled:
            return (
                f"TWWS did not converge on {', '.join(unsettled)} in {max(last.number for last in finals)} rounds; "
                "close eigenvalues make it slow. Raise max_rounds, or use method='svd'."
            )
        for j, last in enumerate(finals):
            if self.step(last.residual, last.change) > max(self.stopping.tolerance_or(TOLERANCE), SETTLED):
                return (
                    f"Rounding errors kept TWWS from settling on PC{j + 1}, as the eigenvalues span so wide a range. "
                    "Use method='auto'. Look also for a stray cell, or a column in other units than the rest."
                )
        return ""


def collapsed(number: int, u: Vector, t: Vector, start: ArrayLike | None) -> Round:
    """The sums came to zero. From a random start, that means that no variance is left."""
    if start is not None:
        raise ValueError(
            "This start collapses to zero, as equal scores do on any centered table. "
            "Leave start out to get a random one."
        )
    return Round(number, 0 * u, t, 0.0, 0.0, 0.0, 0.0, converged=True)


def missed_axis(smallest_found: Round, further_search: Iterator[Round]) -> str:
    """Return a warning if a search from a random start meets a larger axis than the smallest that was found."""
    threshold = smallest_found.s * (1 + AGREEMENT)
    if threshold == 0:
        return ""
    # Each round multiplies a larger axis's component in t by at least threshold / s, and t has length 1.
    # So the product of s / threshold is an upper bound on that component in the start.
    bound = 1.0
    for state in further_search:
        if state.s > threshold:
            return (
                "TWWS passed over an axis with more variance than one that it found, because your start holds too "
                "little of that axis. Leave start out to get a random one."
            )
        bound *= state.s / threshold
        if bound < LEAST_IN_A_RANDOM_START:
            break
    return ""
