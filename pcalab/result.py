"""What `pca` returns, and how it shows itself."""

from __future__ import annotations

import textwrap
from collections.abc import Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any

import numpy as np

from pcalab import steps
from pcalab.safeguards.request import Method, Request
from pcalab.safeguards.validation import Matrix, Names, TitledNames, Vector, and_more, in_fitted_order, is_whole

if TYPE_CHECKING:
    from pandas import DataFrame

AXES_SHOWN = 8


class ConvergenceWarning(UserWarning):
    """The axes may be wrong: the rounds ran out, the start was unlucky, or rounding errors blurred them."""


@dataclass(frozen=True, eq=False)
class Round:
    """The state of TWWS after one round."""

    number: int
    u: Vector  # variable scores, Y't
    t: Vector  # new sample scores, of length 1
    s: float  # their length before rescaling
    eigenvalue: float  # s / (n - ddof)
    residual: float  # how far t moved
    change: float  # how far s moved, as a fraction of itself
    converged: bool


@dataclass(frozen=True, eq=False)
class Axes:
    """What a method found."""

    L: Vector
    U: Matrix
    rounds: tuple[int, ...] = ()
    caution: str = ""
    last_rounds: Sequence[Round] = ()  # of TWWS


@dataclass(frozen=True, eq=False, repr=False, kw_only=True)
class PCAResult:
    """A PCA of n samples and p variables, with k axes kept."""

    eigenvalues: Vector  # L (k,), largest first
    eigenvectors: Matrix  # U (p, k), one axis in each column
    scores: Matrix  # F (n, k)
    mean: Vector  # (p,)
    deviation: Vector  # (p,) standard deviations in the original units
    scaled: bool
    ddof: int
    method: Method  # the one that ran, never "auto"
    reason: str = ""  # why "auto" chose it
    rounds: tuple[int, ...] = ()  # for an iterative method
    converged: bool = True
    caution: str = ""  # why it is not
    samples: Names = None
    variables: Names = None

    @property
    def units(self) -> Vector:
        """What each centered column was divided by."""
        return self.deviation if self.scaled else np.ones_like(self.mean)

    @property
    def total_variance(self) -> float:
        """The trace of C: the variance along all axes, kept or not."""
        return float(np.sum((self.deviation / self.units) ** 2))

    @property
    def explained(self) -> Vector:
        """Each axis's share of the total variance."""
        return self.eigenvalues / self.total_variance

    @property
    def axis_names(self) -> list[str]:
        return [f"PC{j + 1}" for j in range(len(self.eigenvalues))]

    @property
    def variable_title(self) -> str:
        """What the variables' names are, such as "Wavelength (nm)": a DataFrame's columns.name, or else empty."""
        return self.variables.title if isinstance(self.variables, TitledNames) else ""

    def project(self, new_samples: Any) -> Matrix:
        """Return the scores of new samples, centered and scaled as the analysed table was."""
        if np.ndim(new_samples) == 1:
            is_series = hasattr(new_samples, "to_frame")
            return self.project(new_samples.to_frame().T if is_series else np.ma.atleast_2d(new_samples))[0]
        X = in_fitted_order(new_samples, self.variables, len(self.mean))
        return steps.project(X, self.mean, self.eigenvectors / self.units[:, None])

    def reconstruct(self, k: int | None = None) -> Matrix:
        """Return the table rebuilt from its first k axes (all by default), in the original units."""
        kept = len(self.eigenvalues)
        if k is not None and not (is_whole(k) and 0 <= k <= kept):
            raise ValueError(f"k must be a whole number from 0 to {kept}, the axes computed, not {k!r}.")
        if k == 0:
            return np.tile(self.mean, (len(self.scores), 1))
        return steps.reconstruct(self.scores[:, :k], self.mean, self.eigenvectors[:, :k] * self.units[:, None])

    def eigenvalue_table(self) -> DataFrame:
        """Return each axis's eigenvalue, share and cumulative share."""
        values = np.column_stack([self.eigenvalues, self.explained, self.explained.cumsum()])
        return labelled(values, self.axis_names, ["eigenvalue", "share", "cumulative"])

    def eigenvector_table(self) -> DataFrame:
        """Return U, with the variables' names."""
        return labelled(self.eigenvectors, self.variables, self.axis_names)

    def score_table(self) -> DataFrame:
        """Return F, with the samples' names."""
        return labelled(self.scores, self.samples, self.axis_names)

    def __repr__(self) -> str:
        n, p = len(self.scores), len(self.mean)
        lines = [
            f"PCA of {n:,} samples x {p:,} variables, {'standardized' if self.scaled else 'centered'}, "
            f"divisor {f'n - {self.ddof}' if self.ddof else 'n'}",
            f"Method: {self.method}" + (f" ({self.reason})" if self.reason else ""),
        ]
        if not self.converged:
            lines.append(textwrap.fill(f"NOT CONVERGED. {self.caution}", 100))
        lines.append(f"{'':6}{'eigenvalue':>12}{'share':>9}{'cumulative':>12}")
        rows = zip(self.axis_names, self.eigenvalues, self.explained, self.explained.cumsum(), strict=True)
        for name, eigenvalue, share, cumulative in list(rows)[:AXES_SHOWN]:
            lines.append(f"{name:6}{eigenvalue:12.6g}{share:9.1%}{cumulative:12.1%}")
        if len(self.eigenvalues) > AXES_SHOWN:
            lines.append(f"...{and_more(len(self.eigenvalues) - AXES_SHOWN)}: see .eigenvalue_table()")
        return "\n".join(lines)


def assemble(request: Request, mean: Vector, deviation: Vector, axes: Axes, F: Matrix) -> PCAResult:
    return PCAResult(
        eigenvalues=axes.L,
        eigenvectors=axes.U,
        scores=F,
        mean=mean,
        deviation=deviation,
        scaled=request.scale,
        ddof=request.ddof,
        method=request.method,
        rounds=axes.rounds,
        converged=not axes.caution,
        caution=axes.caution,
        samples=request.names.samples,
        variables=request.names.variables,
    )


def labelled(values: Matrix, rows: Names, columns: list[str]) -> DataFrame:
    from pandas import DataFrame  # Imported late, so that `import pcalab` needs only numpy.

    return DataFrame(values, index=rows, columns=columns, copy=True)
