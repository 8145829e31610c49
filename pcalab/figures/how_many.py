"""Pictures for lesson 08."""

from collections.abc import Mapping

import numpy as np
from numpy.typing import ArrayLike

from pcalab.plots import marks
from pcalab.plots.inputs import shortened
from pcalab.plots.picture import Picture, show
from pcalab.plots.style import AXIS_STYLES, BLUE, GREY, INK, RED, SKY, Look, frame, heading, key, panels, plane
from pcalab.result import PCAResult

DIAMOND: Look = {"marker": "D", "color": INK, "markersize": 7, "alpha": 1, "linestyle": ""}


def against_shuffles(L: np.ndarray, shuffled: np.ndarray, thresholds: np.ndarray) -> Picture:
    figure, (ax,) = panels(6, height=3.1)
    numbers = np.arange(1, len(L) + 1)
    ax.plot(numbers, np.transpose(shuffled), color=GREY, linewidth=0.4, alpha=0.15)
    ax.plot(numbers, L, "o-", color=BLUE, label="the original table", zorder=3)
    ax.plot([], [], color=GREY, linewidth=0.6, label="shuffled tables")
    ax.plot(numbers, thresholds, color=RED, linestyle="--", label="thresholds")
    ax.set(xlabel="Axis", ylabel="Eigenvalue")
    ax.locator_params("x", integer=True, nbins=14)
    ax.legend(frameon=False, fontsize=9)
    kept = np.cumprod(L > thresholds).sum()
    return show(figure, f"The eigenvalues of a table and of shuffled copies. Parallel analysis keeps {kept}.")


def hidden_value(quadrat: ArrayLike, direction: ArrayLike) -> Picture:
    """Predict each centered count of a quadrat from its other count, with one axis."""
    y, u = np.asarray(quadrat), np.asarray(direction)
    figure, axes = panels(3.7, 3.7, height=3.2)
    titles = ["The clover count is hidden", "The daisy count is hidden"]
    label_offsets = [(2.5, 0), (0.5, -1.2)]
    for known, ax in enumerate(axes):
        hidden = 1 - known
        predicted = y[known] / u[known] * u
        plane(ax, (-2, 17), (-2, 12), ("Daisies (centered)", "Clover (centered)"), titles[known])
        ax.set(xticks=range(0, 17, 4), yticks=range(0, 13, 3))
        marks.line_through(ax, (0, 0), u)
        marks.line_through(ax, y, np.eye(2)[hidden], color=GREY, linestyle=":", linewidth=1.2)
        marks.segments(ax, y, predicted, color=INK, linewidth=2.5, zorder=2.5)
        marks.dots(ax, y, markersize=9, alpha=1)
        marks.dots(ax, predicted, **DIAMOND)
        beside = (y + predicted) / 2 + label_offsets[known]
        error = y[hidden] - predicted[hidden]
        marks.write(ax, beside[0], beside[1], f"error {error:.0f}".replace("-", "−"), size=9)
    truth: Look = {"marker": "o", "color": BLUE, "linestyle": ""}
    key(axes[0], {"PC1": AXIS_STYLES[0], "new quadrat": truth, "prediction": DIAMOND}, loc="upper left")
    return show(figure, "A quadrat lies beside PC1. Each prediction is the point on PC1 that has the known count.")


def prediction_errors(errors: Mapping[str, np.ndarray]) -> Picture:
    """Draw each table's errors, for k = 0, 1, 2 and so on, in a panel of its own."""
    figure, axes = panels(*[3.7] * len(errors), height=3)
    best = []
    for ax, (name, error) in zip(axes, errors.items(), strict=True):
        k = int(np.argmin(error))
        best.append(f"{k} for {name}")
        labels = ("Number of axes kept, k", "Relative error")
        frame(ax, (-0.3, len(error) - 0.7), (0, 1.1 * max(error)), labels, name)
        ax.set_xticks(range(len(error)))
        ax.plot(error, "o-", color=BLUE)
        marks.dots(ax, (k, error[k]), marker="*", color=RED, markersize=17, alpha=1)
    return show(figure, f"The error of prediction against the number of axes. The best number is {', '.join(best)}.")


def two_steps(truth: float, of_tables: ArrayLike, of_resamples: ArrayLike) -> Picture:
    """Show how PC1's share moves from the truth to small tables, and from those tables to their resamples."""
    figure, (ax,) = panels(7.4, height=3.3)
    rows = [100 * np.atleast_1d(shares) for shares in (truth, of_tables, of_resamples)]
    means = [float(row.mean()) for row in rows]
    for number, (row, mean) in enumerate(zip(rows, means, strict=True)):
        heights = number + np.linspace(-0.13, 0.13, len(row))
        if number > 0:
            marks.dots(ax, np.column_stack([row, heights]), color=SKY, markersize=3)
        marks.dots(ax, (mean, number), **DIAMOND)
        marks.write(ax, mean + 0.4, number - 0.25, f"{mean:.1f}%", ha="left", bold=True)
    for step in (1, 2):
        start, end, height = means[step - 1], means[step], step - 0.55
        marks.segments(ax, [(start, step - 1), (end, height)], [(start, height), (end, step)], linestyle=":")
        look = {"arrowstyle": "-|>", "color": RED, "linewidth": 1.8, "shrinkA": 0, "shrinkB": 0}
        ax.annotate("", (end, height), (start, height), arrowprops=look)
        marks.write(ax, min(start, end) - 0.4, height, f"step {step}", ha="right", color=RED)
    ax.set(xlabel="Share of PC1 (%)", ylim=(2.4, -0.5))
    ax.set_yticks(range(3), ["the true share", "small tables", "their resamples"])
    alt = "The share of PC1 is {:.0f}% in truth. It averages {:.0f}% in small tables, and {:.0f}% in their resamples."
    return show(figure, alt.format(*means))


def intervals(result: PCAResult, loadings: np.ndarray, ends: np.ndarray) -> Picture:
    count = min(4, ends.shape[2])
    figure, axes = panels(*[max(2, 6 / count)] * count, height=max(3.8, 0.15 * len(loadings)))
    rows, reach, summaries = np.arange(len(loadings)), 1.1 * abs(ends).max(), []
    sure: Look = {"color": BLUE, "marker": "o", "markersize": 5}
    unsure: Look = {"color": GREY, "marker": "o", "markersize": 5, "markerfacecolor": "white", "markeredgewidth": 1}
    unknown: Look = {"color": GREY, "linestyle": ":"}
    for j, ax in enumerate(axes):
        low, high = ends[:, :, j]
        is_unknown = low == -high  # The whole range is centered on zero, and an interval on its loading.
        is_sure = low * high > 0
        is_unsure = ~is_sure & ~is_unknown
        for chosen, look in ((is_sure, sure), (is_unsure, unsure)):
            ax.hlines(rows[chosen], low[chosen], high[chosen], color=look["color"], linewidth=1.2)
            marks.dots(ax, np.column_stack([loadings[chosen, j], rows[chosen]]), **look, alpha=1)
        ax.hlines(rows[is_unknown], low[is_unknown], high[is_unknown], **unknown, linewidth=1.2)
        ax.axvline(0, color=GREY, linewidth=0.8)
        ax.set(xlim=(-reach, reach), ylim=(len(rows) - 0.5, -0.5), xlabel="Loading", yticks=[])
        if is_unknown.all():
            heading(ax, f"PC{j + 1}: no intervals")
            summaries.append(f"PC{j + 1} has no intervals.")
        else:
            heading(ax, f"PC{j + 1}")
            summaries.append(f"On PC{j + 1}, {is_sure.sum()} of them do not include zero.")
    axes[0].set_yticks(rows, [shortened(str(name)) for name in result.variables or rows + 1], size=8, parse_math=False)
    handles = [axes[0].plot([], [], **look)[0] for look in (sure, unsure, unknown)]
    meanings = ["does not include zero", "includes zero", "no interval: any value is possible"]
    figure.legend(handles, meanings, loc="outside upper right", ncols=3, frameon=False, fontsize=9)
    return show(figure, f"Bootstrap intervals of the loadings. {' '.join(summaries)}")
