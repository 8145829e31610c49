"""Plots that show a result's variables. Each takes ax= and returns the Axes it drew on."""

import re
from collections.abc import Sequence
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.patches import Circle

from pcalab import interpret
from pcalab.plots import labels, marks
from pcalab.plots.charts import axis_label, footnote, new_axes, positions, sample_names
from pcalab.plots.groups import draw_samples, one_per_sample, outline
from pcalab.plots.style import AXIS_STYLES, FAINT, GREY, zero_lines
from pcalab.result import PCAResult

MOST_NAMES = 30
WAVELENGTH = re.compile(r"(\D*?)(-?\d+\.?\d*)\s*(?:nm|cm-1)?")
SPECTRAL = re.compile(r"(x|nm|wl|wn|ppm|m/?z|abs|wave\w*)?[ _.]*", re.IGNORECASE)
KINDS = {
    "eigenvectors": ("Weight (eigenvector entry)", lambda result: result.eigenvectors),
    "loadings": ("Loading (weight × √eigenvalue)", interpret.loadings),
    "correlations": ("Correlation with the scores", interpret.correlations),
}
HATCHES = ("", "////", "....", "xxxx")


def variable_names(result: PCAResult) -> np.ndarray:
    return np.array([str(name) for name in result.variables or range(1, len(result.mean) + 1)], dtype=object)


def wavelengths(result: PCAResult) -> np.ndarray | None:
    """Return the variables' names as numbers, if they are many and run in order like a spectrum's."""
    if len(result.mean) <= MOST_NAMES:
        return None
    parts = [WAVELENGTH.fullmatch(name.replace(",", ".")) for name in variable_names(result)]
    numbers = np.array([float(part[2]) if part else np.nan for part in parts])
    if not ((np.diff(numbers) >= 0).all() or (np.diff(numbers) <= 0).all()):
        return None
    # OTU1, OTU2, ... only count the columns. Then the weights must show that neighbours are alike.
    only_counts = numbers[0] <= 1 or not all(part and SPECTRAL.fullmatch(part[1]) for part in parts)
    weights = result.eigenvectors[:, :3]
    is_smooth = np.sum(np.diff(weights, axis=0) ** 2) < 0.1 * weights.shape[1]
    return numbers if is_smooth or not only_counts else None


def longest(tips: np.ndarray, most: int | None) -> np.ndarray:
    """Return the positions of the variables to show: all of them, or the longest if there are too many."""
    if most is not None and most < 1:
        raise ValueError(f"most must be at least 1, not {most}.")
    count = most or (len(tips) if len(tips) <= MOST_NAMES else MOST_NAMES // 2)
    return np.sort(np.argsort(-np.linalg.norm(tips, axis=1), kind="stable")[:count])


def strongest(shown: int, p: int) -> str:
    return f"the {shown} strongest of {p:,} variables" * (shown < p)


def loadings(
    result: PCAResult,
    axes: int | Sequence[int] | None = None,
    *,
    kind: str = "loadings",
    curves: bool | None = None,
    most: int | None = None,
    ax: Axes | None = None,
) -> Axes:
    """Draw how each variable enters up to four axes: as bars, or as curves if the names look like wavelengths.

    kind is "loadings" (U L^1/2), "eigenvectors" (U) or "correlations".
    """
    if kind not in KINDS:
        raise ValueError(f"kind must be one of {', '.join(map(repr, KINDS))}, not {kind!r}.")
    chosen, (title, compute), along = positions(result, axes, (1, 2, 3, 4)), KINDS[kind], wavelengths(result)
    values = compute(result)[:, chosen]
    if curves or (curves is None and along is not None):
        ax = ax or new_axes((6.8, 3.4))
        ax.axhline(0, color=FAINT, linewidth=0.8)
        for j, curve, style in zip(chosen, values.T, AXIS_STYLES, strict=False):
            ax.plot(
                np.arange(1, len(curve) + 1) if along is None else along, curve, label=axis_label(result, j), **style
            )
        ax.set(xlabel="Variable", ylabel=title)
    else:
        shown, height = longest(values, most), 0.8 / len(chosen)
        ax = ax or new_axes((6.8, 1.2 + len(shown) * (0.14 + 0.06 * len(chosen))))
        for place, j in enumerate(chosen):
            look: dict[str, Any] = {"color": AXIS_STYLES[place]["color"], "hatch": HATCHES[place], "edgecolor": "white"}
            rows = np.arange(len(shown)) - 0.4 + (place + 0.5) * height
            ax.barh(rows, values[shown, place], height, label=axis_label(result, j), linewidth=0, **look)
        ax.axvline(0, color=GREY, linewidth=0.8)
        ax.set_yticks(range(len(shown)), labels.shortened(variable_names(result)[shown]), parse_math=False)
        ax.set(xlabel=title, ylim=(len(shown) - 0.4, -0.6))
        footnote(ax, strongest(len(shown), len(values)))
    ax.legend(frameon=False, fontsize=9, loc="upper left", bbox_to_anchor=(1, 1))
    return ax


def biplot(
    result: PCAResult,
    axes: Sequence[int] = (1, 2),
    *,
    scaling: int = 1,
    by: Any = None,
    names: bool = False,
    around: str | None = None,
    level: float = 0.95,
    most: int | None = None,
    ax: Axes | None = None,
) -> Axes:
    """Draw the samples as points and the variables as arrows. All arrows are stretched alike, to fit the points."""
    chosen = positions(result, axes, (2,))
    samples, variables = (side[:, chosen] for side in interpret.biplot_scores(result, scaling))
    shown, ax = longest(variables, most), ax or new_axes((7.6, 5.6))
    stretch = float(f"{abs(samples).max() / (abs(variables).max() or 1):.2g}") or 1
    tips = variables[shown] * stretch
    by = None if by is None else one_per_sample(result, by)
    draw_samples(ax, samples, by)
    outlines, outlined = outline(ax, samples, by, around, level)
    marks.arrows(ax, tips)
    everything = np.vstack([samples, tips, outlines, (0, 0)])
    (left, bottom), (right, top), span = everything.min(axis=0), everything.max(axis=0), np.ptp(everything) or 1
    # A flat cloud still gets enough height for its labels.
    across, up = (max(0.12 * span, (0.7 * span - extent) / 2) for extent in (right - left, top - bottom))
    ax.set(xlim=(left - across, right + across), ylim=(bottom - up, top + up))
    footnote(ax, f"scaling {scaling}", f"arrows × {stretch:g}", strongest(len(shown), len(variables)), outlined)
    finish(ax, result, chosen)
    labels.name_points(ax, tips, variable_names(result)[shown], samples, sample_names(result) if names else [])
    return ax


def correlation_circle(
    result: PCAResult, axes: Sequence[int] = (1, 2), *, most: int | None = None, ax: Axes | None = None
) -> Axes:
    """Draw each variable's correlations with two axes. An arrow that reaches the circle lies wholly in their plane."""
    chosen = positions(result, axes, (2,))
    tips = interpret.correlations(result)[:, chosen]
    shown, ax = longest(tips, most), ax or new_axes((5.4, 5.4))
    ax.add_patch(Circle((0, 0), 1, fill=False, color=GREY, linewidth=0.8))
    marks.arrows(ax, tips[shown])
    ax.set(xlim=(-1.25, 1.25), ylim=(-1.25, 1.25), xticks=[-1, 0, 1], yticks=[-1, 0, 1])
    footnote(ax, "correlations", strongest(len(shown), len(tips)))
    finish(ax, result, chosen)
    labels.name_points(ax, tips[shown], variable_names(result)[shown], np.empty((0, 2)), [])
    return ax


def finish(ax: Axes, result: PCAResult, chosen: list[int]) -> None:
    ax.set(xlabel=axis_label(result, chosen[0]), ylabel=axis_label(result, chosen[1]), aspect="equal")
    zero_lines(ax)
