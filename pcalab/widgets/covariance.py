"""Widgets for lesson 02."""

from typing import Any

import numpy as np

from pcalab import datasets, steps
from pcalab.plots import marks, quadrats
from pcalab.plots.inputs import shown
from pcalab.plots.style import BLUE, FAINT, GREY, INK, ORANGE, RED, SKY, Look, around, frame, key, panels, plane
from pcalab.widgets.machinery.controls import choice, division, divisor_choice, grid, ladder, slider
from pcalab.widgets.machinery.explorer import Draggable, Explorer
from pcalab.widgets.machinery.frames import Numbers


def rectangles(table: Any = None) -> Explorer:
    """Drag the samples, and watch their signed rectangles add up to the covariance."""
    data = shown(table, rows=(3, marks.MOST_NUMBERED), columns=(2, 2))
    n, digits = len(data.X), 2 * data.digits
    most = (n - 1) * data.X.var(axis=0, ddof=1).mean()  # No sum of products can pass this.
    figure, (left, right) = panels(4.5, 3.5, height=3.7)
    plane(left, *around(data.X), data.names, "Rectangles from the mean")
    frame(
        right, (0.4, n + 1.6), (-1.1 * most, 1.45 * most), (data.noun.title(), ""), "Signed areas (striped: negative)"
    )
    right.set_xticks(range(1, n + 2), [*map(str, range(1, n + 1)), "sum"])
    right.axhline(0, color=GREY, linewidth=0.8)

    def draw(points: list[list[float]], ddof: int) -> Numbers:
        X = np.array(points)
        mean, Y = X.mean(axis=0), steps.center(X)
        products = Y[:, 0] * Y[:, 1]
        quadrats.signed_rectangles(left, mean, Y)
        marks.numbered_dots(left, X)
        heights = np.append(products, products.sum())
        hatches = ["///" if height < 0 else "" for height in heights]
        colours = np.where(heights < 0, SKY, ORANGE)
        marks.bars(right, heights, 1 + digits if n + digits < 7 else None, color=colours, hatch=hatches, edgecolor=GREY)
        C = steps.covariance(Y, ddof)
        return {
            "Means": grid(mean, 1 + data.digits),
            "Sum of areas ÷ divisor": division(products.sum(), n - ddof, 1 + digits),
            "Covariance matrix C": grid(C, 1 + digits),
            "Trace": f"{C.trace():.{1 + digits}f}",
        }

    return Explorer(
        figure,
        draw,
        f"Movable {data.noun}s, each with a rectangle reaching to the mean. Bars show the signed areas and their sum.",
        fixed_backdrop=True,
        drag=Draggable(left, data.X.tolist(), data.step),
        ddof=divisor_choice(),
    )


def cloud_shape() -> Explorer:
    """See how the size, spread and tilt of a cloud, and one outlier, show in C."""
    figure, (left, right) = panels(4, 4, height=3.5)
    plane(left, (-13, 13), (-13, 13), ("Variable 1", "Variable 2"))
    frame(right, (0.4, 3.6), (-12, 22), title="Entries of C")
    right.set_xticks([1, 2, 3], ["variance 1", "variance 2", "covariance"])
    right.axhline(0, color=GREY, linewidth=0.8)
    truth: Look = {"marker": "<", "color": INK, "linestyle": ""}
    key(right, {"value in the population": truth}, loc="lower left")

    def draw(n: int, spread_1: float, spread_2: float, correlation: float, outlier: int, ddof: int) -> Numbers:
        X = datasets.cloud(n, (spread_1, spread_2), correlation, seed=2)
        X[0] += outlier * np.array([1, -1])
        C = steps.covariance(steps.center(X), ddof)
        marks.dots(left, X[1:], markersize=4.5)
        marks.dots(left, X[0], marker="*", color=RED, markersize=13, alpha=1)
        marks.bars(right, [C[0, 0], C[1, 1], C[0, 1]], 1, color=[BLUE, BLUE, ORANGE])
        right.plot([1.37, 2.37, 3.37], [spread_1**2, spread_2**2, correlation * spread_1 * spread_2], **truth)
        return {
            "Covariance matrix C": grid(C, 2),
            "Trace": f"{C.trace():.2f}",
            "Correlation of these points": f"{C[0, 1] / np.sqrt(C[0, 0] * C[1, 1]):z.2f}",
        }

    return Explorer(
        figure,
        draw,
        "A tilted cloud with one point marked by a star, beside bars for its two variances and its covariance.",
        fixed_backdrop=True,
        on_page={
            "spread_1": [1, 2, 3],
            "spread_2": [1, 2, 3],
            "correlation": [-0.8, -0.4, 0, 0.4, 0.8],
            "n": [5, 20, 500],
            "outlier": [0, 4, 7, 10],
        },
        spread_1=slider("Spread 1", 2, 0.5, 3, 0.5),
        spread_2=slider("Spread 2", 2, 0.5, 3, 0.5),
        correlation=slider("Correlation", 0.8, -1, 1, 0.1),
        n=ladder("Samples n", 20, [3, 5, 10, 20, 50, 100, 200, 500]),
        outlier=slider("Push the star out", 0, 0, 10),
        ddof=divisor_choice(),
    )


def repeated_sampling() -> Explorer:
    """Survey a population with variance 100 again and again, and average the estimates."""
    draws = np.random.default_rng(3).normal(0, 10, size=(5000, 100))
    sizes = np.arange(2, 101)
    figure, (left, right) = panels(4.8, 3.2, height=3.4)
    left.set_xscale("log")
    frame(left, (0.9, 5500), (0, 300), ("Surveys made", "Estimate of the variance"))
    left.set_xticks([1, 10, 100, 1000], ["1", "10", "100", "1,000"])
    entries = {
        "one survey": {"marker": "o", "color": SKY, "markersize": 4, "linestyle": ""},
        "average so far": {"color": RED},
        "truth": {"color": INK, "linestyle": "--"},
    }
    key(left, entries, loc="lower center", bbox_to_anchor=(0.5, 1), ncols=3, columnspacing=1, handletextpad=0.4)
    right.set_xscale("log")
    frame(right, (1.8, 110), (40, 210), ("Samples in a survey, n", ""), "Average of very many surveys")
    right.set_xticks([2, 5, 10, 30, 100], ["2", "5", "10", "30", "100"])
    for ax in (left, right):
        ax.minorticks_off()

    def draw(n: int, surveys: int, ddof: int, own_mean: bool) -> Numbers:
        samples, count = draws[:surveys, :n], np.arange(1, surveys + 1)
        differences = samples - samples.mean(axis=1, keepdims=True) if own_mean else samples
        estimates = (differences**2).sum(axis=1) / (n - ddof)
        # Later surveys would merge into a solid block, so ever fewer are drawn. All count in the average.
        shown = np.unique(np.geomspace(1, 5000, 500).astype(int))
        marks.dots(left, np.column_stack([count, estimates])[shown[shown <= surveys] - 1], color=SKY, markersize=3)
        left.plot(count, estimates.cumsum() / count, color=RED, zorder=5)
        long_run = 100 * (sizes - own_mean) / (sizes - ddof)
        right.plot(sizes, long_run, color=RED, linewidth=2.5)
        right.axvline(n, color=FAINT, zorder=0)
        marks.dots(right, (n, long_run[n - 2]), color=RED, markersize=8, alpha=1)
        for ax in (left, right):
            ax.axhline(100, color=INK, linestyle="--", linewidth=1, zorder=4)
        return {
            "Latest estimate": f"{estimates[-1]:.1f}",
            "Average so far": f"{estimates.mean():.1f}",
            "Average of very many surveys": f"{long_run[n - 2]:.1f}",
            "True variance": "100.0",
        }

    return Explorer(
        figure,
        draw,
        "Variance estimates from repeated surveys scatter widely, while their running average settles on one level.",
        fixed_backdrop=True,
        surveys=ladder("Surveys", 100, [1, 2, 5, 10, 20, 50, 100, 200, 500, 1000, 2000, 5000]),
        n=ladder("Samples n", 5, [2, 3, 5, 10, 20, 30, 50, 100]),
        ddof=divisor_choice(),
        own_mean=choice("Center on", {"the survey's mean": True, "the true mean": False}),
    )
