"""Signs that an analysis is not answering the question that was meant."""

import re
from collections.abc import Sequence

import numpy as np
import pandas as pd

from pcalab import interpret
from pcalab.result import PCAResult
from pcalab.workbench.recipe import Analysis, some

CODE_NAMES = re.compile(
    r"(^|[\W_])(id|code|index|year|batch|group|class|label|block|rep|replicate)([\W_]|$)"
    r"|^(no|nr|site|plot|sample|station|treatment|sex|month|day)[\W_]*(no|nr|number)?\W*$",
    re.IGNORECASE,
)
UNITS = re.compile(r"[(\[_ ](mm|cm|kg|g|mg|[mµu]g/[lL]|ppm|%|°C)[)\]]?$")
SHUFFLING_BUDGET = 2e7  # n p min(n, p), at which a hundred shuffles take about a second.


def dominant_variable(result: PCAResult) -> str | None:
    parts = (result.deviation / result.units) ** 2 / result.total_variance
    if len(parts) < 2 or parts.max() < (0.9 if len(parts) == 2 else 0.75 if len(parts) == 3 else 0.6):
        return None
    name = (result.variables or ())[int(parts.argmax())]
    return (
        f"The variable {name!r} alone holds {parts.max():.0%} of the variance, "
        "so PC1 is little else. If the units differ, standardize (lesson 06); for counts, try Hellinger (lesson 07)."
    )


def dominant_sample(result: PCAResult, names: pd.Index) -> str | None:
    squares = result.scores[:, :2][:, result.explained[:2] > 0.01] ** 2
    parts = squares / squares.sum(axis=0)
    # Among very few samples, one of them is bound to hold much of an axis.
    if not parts.size or parts.max() < max(0.5, min(0.78, 7 / len(parts))) or len(parts) < 5:
        return None
    row, axis = np.unravel_index(parts.argmax(), parts.shape)
    return (
        f"The sample {names[row]!r} alone makes {parts.max():.0%} of PC{axis + 1}. Check it for a typing error, "
        "and compare the result without it (outliers: lessons 02 and 09)."
    )


def codes(data: pd.DataFrame) -> str | None:
    X = data.to_numpy()
    whole = np.all(X == X.round(), axis=0)
    named = np.array([bool(CODE_NAMES.search(re.sub("(?<=[a-z])ID$", " id", str(name)))) for name in data.columns])
    serial = np.all(np.diff(np.sort(X, axis=0), axis=0) == 1, axis=0) & (len(X) >= 5)
    # Small whole numbers are suspect among measurements, but not in a table of counts or ratings.
    levels = (X.min(axis=0) >= 0) & (X.max(axis=0) <= 5) & (len(X) >= 10) & (whole.mean() <= 0.5)
    levels &= np.mean(X == 0, axis=0) < 2 / 3  # A rare species is mostly zeros.
    suspects = data.columns[whole & (named | serial | levels)]
    if suspects.empty:
        return None
    return (
        f"{some(suspects)} may be an identifier or a code, not a measurement. "
        "If so, leave it out; you can still colour by it (lesson 11, the practice run)."
    )


def transposed(data: pd.DataFrame) -> str | None:
    positions = pd.to_numeric(data.index.to_series(), errors="coerce").to_numpy(dtype=float)
    ordered = len(data) >= 20 and (np.all(np.diff(positions) > 0) or np.all(np.diff(positions) < 0))
    # Neighbouring wavelengths have nearly the same values; neighbouring samples seldom do.
    smooth = np.median(data.diff().std() / data.std().replace(0, np.inf)) < 0.3 if ordered else False
    sizes = np.log10(abs(data.where(data != 0)))
    # Variables in different units differ far more than the samples do.
    uneven = data.shape[1] >= 3 and sizes.mean(axis=1).std() > max(0.5, 2.5 * sizes.std(axis=1).median())
    with_units = np.mean([bool(UNITS.search(str(name))) for name in data.index[:100]]) > 0.5
    if not (smooth or uneven or with_units):
        return None
    return "The rows look like variables, not samples. If so, tick Samples are in columns (lesson 01)."


def cautions(analysis: Analysis, said: Sequence[str] = ()) -> list[str]:
    """said holds the doubts of the reader, which need no repeating."""
    result, data = analysis.result, analysis.measured
    if data.isna().any(axis=None):
        data = pd.DataFrame(np.where(data.isna(), np.nanmedian(data, axis=0).round(), data), data.index, data.columns)
    is_said = any("transpose=" in doubt for doubt in said)
    found = (
        None if is_said else transposed(data),
        codes(data),
        dominant_variable(result),
        dominant_sample(result, data.index),
    )
    return [*analysis.cautions, *filter(None, found)]


def guide_to_k(analysis: Analysis) -> str:
    result, (n, p) = analysis.result, analysis.data.shape
    computed = len(result.explained)
    stick = interpret.leading_run(result.explained, interpret.broken_stick(min(n - 1, p))[:computed])
    guide = f"Axes worth keeping (lesson 08): {'at least ' * (stick == computed)}{stick} by the broken stick"
    if n * p * min(n, p) > SHUFFLING_BUDGET:
        return f"{guide}. The table is too large for a quick parallel analysis."
    shuffled = interpret.parallel_analysis(analysis.data, scale=result.scaled, ddof=result.ddof, draws=100)
    return f"{guide}, {shuffled.k} by parallel analysis."
