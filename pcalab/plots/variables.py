"""Plots that show a result's variables. Each takes ax= and returns the Axes it drew on."""

import re
from collections.abc import Sequence
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.patches import Circle

from pcalab import interpret
from pcalab.plots import fonts, labels, layout, marks
from pcalab.plots.charts import as_map, axis_label, footnote, new_axes, positions, sample_names
from pcalab.plots.groups import draw_samples, key_names, one_per_sample, outline
from pcalab.plots.style import AXIS_STYLES, FAINT, GREY
from pcalab.plots.wrapping import extent, wrapped
from pcalab.result import PCAResult

MOST_NAMES = 30
WAVELENGTH = re.compile(r"(\D*?)(-?(?:\d+\.?\d*|\.\d+)(?:[eE][-+]?\d+)?)\s*(?:nm|cm-1)?")
SPECTRAL = re.compile(r"(x|nm|wl|wn|ppm|m/?z|abs|wave\w*)?[ _.]*", re.IGNORECASE)
KINDS = {
    "eigenvectors": ("Weight (eigenvector entry)", lambda result: result.eigenvectors),
    "loadings": ("Loading (weight × √eigenvalue)", interpret.loadings),
    "correlations": ("Correlation with the scores", interpret.correlations),
}
HATCHES = ("", "////", "....", "xxxx")


def variable_names(result: PCAResult) -> np.ndarray:
    return np.array([str(name) for name in result.variables or range(1, len(result.mean) + 1)], dtype=object)


def ordered_numbers(result: PCAResult) -> tuple[np.ndarray | None, set[str]]:
    """Return the numbers in the variables' names, if they all have one and run in order, and the words before them."""
    parts = [WAVELENGTH.fullmatch(name.strip().replace(",", ".")) for name in variable_names(result)]
    numbers = np.array([float(part[2]) if part else np.nan for part in parts])
    is_ordered = np.isfinite(numbers).all() and ((np.diff(numbers) >= 0).all() or (np.diff(numbers) <= 0).all())
    return numbers if is_ordered else None, {part[1] for part in parts if part}


def wavelengths(result: PCAResult) -> np.ndarray | None:
    """Return the variables' names as numbers, if they are many and run in order like a spectrum's."""
    if len(result.mean) <= MOST_NAMES:
        return None
    numbers, words = ordered_numbers(result)
    if numbers is None:
        return None
    if words == {""}:
        only_counts = numbers[0] in (0, 1) and (np.diff(numbers) == 1).all() and not result.variable_title
    else:
        only_counts = numbers[0] <= 1 or not all(map(SPECTRAL.fullmatch, words))
    # OTU1, OTU2, ... or an untitled 1, 2, ... only count the columns. Then neighbours must have like weights.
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
    if shown == p:
        return ""
    return f"the {shown} strongest of {p:,} variables"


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
    chosen, (title, compute) = positions(result, axes, (1, 2, 3, 4)), KINDS[kind]
    values = compute(result)[:, chosen]
    if curves or (curves is None and wavelengths(result) is not None):
        along, lettering = ordered_numbers(result)[0], fonts.lettering_for([result.variable_title])
        ax = ax or new_axes((6.8, 3.4))
        ax.axhline(0, color=FAINT, linewidth=0.8)
        for j, curve, style in zip(chosen, values.T, AXIS_STYLES, strict=False):
            ax.plot(
                np.arange(1, len(curve) + 1) if along is None else along, curve, label=axis_label(result, j), **style
            )
        heading = lettering.spelled(result.variable_title or "Variable")
        ax.set_xlabel(
            wrapped(heading, float(ax.xaxis.label.get_fontsize()), 0.8 * layout.room(ax)[0]), **lettering.look
        )
        ax.set_ylabel(title)
    else:
        shown, height = longest(values, most), 0.8 / len(chosen)
        names = list(variable_names(result)[shown])
        lettering = fonts.lettering_for(names)
        tallest = max(extent(wrapped(name, 9, 150), 9)[1] for name in names) / 72
        ax = ax or new_axes((6.8, 1.2 + len(shown) * max(0.14 + 0.06 * len(chosen), 1.25 * tallest)))
        for place, j in enumerate(chosen):
            look: dict[str, Any] = {"color": AXIS_STYLES[place]["color"], "hatch": HATCHES[place], "edgecolor": "white"}
            rows = np.arange(len(shown)) - 0.4 + (place + 0.5) * height
            ax.barh(rows, values[shown, place], height, label=axis_label(result, j), linewidth=0, **look)
        ax.axvline(0, color=GREY, linewidth=0.8)
        ticks, size = layout.fitted_rows(ax, [lettering.spelled(name) for name in names])
        ax.set_yticks(range(len(shown)), ticks, size=size, **lettering.look)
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
    shown, by = longest(variables, most), None if by is None else one_per_sample(result, by)
    arrows, named = list(variable_names(result)[shown]), sample_names(result) if names else []
    lettering = fonts.lettering_for(arrows + named + key_names(by))
    ax = ax or new_axes(labels.figure_size(arrows + named, (7.6, 5.6)))
    stretch = float(f"{abs(samples).max() / (abs(variables).max() or 1):.2g}") or 1
    tips = variables[shown] * stretch
    draw_samples(ax, samples, by, lettering)
    outlines, outlined = outline(ax, samples, by, around, level)
    marks.arrows(ax, tips)
    everything = np.vstack([samples, tips, outlines, (0, 0)])
    low, high, span = everything.min(axis=0), everything.max(axis=0), np.ptp(everything) or 1
    margin = np.maximum(0.12 * span, (0.6 * span - (high - low)) / 2)  # A flat cloud still gets height for its labels.
    # Few ticks, and none beyond the limits: each takes as long to make as all the points.
    ax.locator_params(nbins=5, steps=[1, 2, 2.5, 5, 10], min_n_ticks=3, prune="both")
    footnote(ax, f"scaling {scaling}", f"arrows × {stretch:g}", strongest(len(shown), len(variables)), outlined)
    finish(ax, result, chosen, np.array([low - margin, high + margin]))
    labels.name_points(ax, tips, arrows, samples, named, lettering)
    return ax


def correlation_circle(
    result: PCAResult, axes: Sequence[int] = (1, 2), *, most: int | None = None, ax: Axes | None = None
) -> Axes:
    """Draw each variable's correlations with two axes. An arrow that reaches the circle lies wholly in their plane."""
    chosen = positions(result, axes, (2,))
    tips = interpret.correlations(result)[:, chosen]
    shown = longest(tips, most)
    arrows = list(variable_names(result)[shown])
    lettering = fonts.lettering_for(arrows)
    ax = ax or new_axes(labels.figure_size(arrows, (5.4, 5.4)))
    ax.add_patch(Circle((0, 0), 1, fill=False, color=GREY, linewidth=0.8))
    marks.arrows(ax, tips[shown])
    ax.set(xticks=[-1, 0, 1], yticks=[-1, 0, 1])
    footnote(ax, "correlations", strongest(len(shown), len(tips)))
    reach = 1.25 if len(shown) <= MOST_NAMES else 1.45
    finish(ax, result, chosen, np.array([(-reach, -reach), (reach, reach)]))
    labels.name_points(ax, tips[shown], arrows, np.empty((0, 2)), [], lettering)
    return ax


def finish(ax: Axes, result: PCAResult, chosen: list[int], corners: np.ndarray) -> None:
    """Title the axes, and show at least what lies between the corners."""
    ax.set(xlabel=axis_label(result, chosen[0]), ylabel=axis_label(result, chosen[1]))
    ax.update_datalim(corners)
    ax.margins(0)
    as_map(ax)
