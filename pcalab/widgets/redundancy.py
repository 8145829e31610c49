"""Widgets for lesson 16."""

from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.ticker import PercentFormatter

from pcalab import datasets, steps
from pcalab.exercises.redundancy import fitted_values
from pcalab.plots import marks
from pcalab.plots.inputs import groups_of, shown
from pcalab.plots.style import AXIS_STYLES, BLUE, INK, RED, Look, frame, key, name_axes, panels, plane
from pcalab.widgets.machinery.controls import angle_between, slider
from pcalab.widgets.machinery.explorer import Explorer
from pcalab.widgets.machinery.frames import Numbers

MISSES = np.array([[-6, 8], [1, 2], [5, -10], [-4, 7], [-1, -2], [5, -5]])  # of the lesson's six sites
KINDS = np.repeat(["open", "fenced"], 3)
SHUFFLES = 30


def sites_and_means(ax: Axes, points: np.ndarray, groups: np.ndarray) -> None:
    """Draw each site as a small filled mark, and the mean of each group as a large hollow one."""
    for number, name in enumerate(marks.grouped_dots(ax, points, groups, markersize=6)):
        mean = points[groups == name].mean(axis=0)
        marks.dots(ax, mean, **marks.group_look(number), markersize=14, markerfacecolor="none", markeredgewidth=1.5)


def fence_effect() -> Explorer:
    """Move the open and the fenced sites apart, and compare PC1 with RDA1."""
    figure, (ax,) = panels(5.8, height=3.9)
    plane(ax, (-22, 22), (-22, 22), ("Daisies, centered", "Clover, centered"))
    rda_look: Look = {"color": INK, "linestyle": "--"}
    entries = {name: {**marks.group_look(number), "linestyle": ""} for number, name in enumerate(np.unique(KINDS))}
    key(ax, {**entries, "PC1": AXIS_STYLES[0], "RDA1": rda_look}, loc="upper left", bbox_to_anchor=(1, 1))

    def draw(distance: int) -> Numbers:
        fitted = np.outer(np.where(KINDS == "fenced", 1, -1), [0.8, 0.6]) * distance / 2
        Y = fitted + MISSES
        pc1, rda1 = (steps.decompose_svd(table)[1][:, 0] for table in (Y, fitted))
        marks.line_through(ax, (0, 0), pc1)
        marks.line_through(ax, (0, 0), rda1, **rda_look)
        sites_and_means(ax, Y, KINDS)
        return {
            "Explained share": f"{np.sum(fitted**2) / np.sum(Y**2):.0%}",
            "Angle between PC1 and RDA1": f"{angle_between(pc1, rda1):.0f}°",
        }

    alt = "Six sites of two kinds, with two axes. RDA1 passes through the means of the two kinds."
    return Explorer(figure, draw, alt, fixed_backdrop=True, distance=slider("Distance between the means", 10, 2, 30, 2))


def rda_plane(Y: np.ndarray, groups: np.ndarray) -> tuple[np.ndarray, list[str]]:
    """Return the sites' scores on two axes, and the titles of those axes."""
    fitted, total = fitted_values(Y, groups), Y.var(axis=0, ddof=1).sum()
    L, U = steps.decompose_svd(fitted)
    F, titles = Y @ U[:, :2], [f"RDA1 ({L[0] / total:.0%})", f"RDA2 ({L[1] / total:.0%})"]
    if len(set(groups)) == 2:  # Two kinds give only one RDA axis.
        L, U = steps.decompose_svd(Y - fitted)
        F[:, 1], titles[1] = (Y - fitted) @ U[:, 0], f"PC1 of the misses ({L[0] / total:.0%})"
    return F, titles


def shuffled_fences(table: Any = None, groups: Any = None) -> Explorer:
    """Repeat an RDA with the groups shuffled. By default the table is the desert rodents, after Hellinger."""
    if table is None:
        portal = datasets.portal()
        table, groups = steps.hellinger(portal.data), groups_of(portal, groups)
    Y, groups = steps.center(shown(table, rows=(4, 300)).X), groups_of(table, groups)
    if len(set(groups)) < 2:
        raise ValueError("This picture needs two kinds of sample or more. Pass each sample's kind as groups.")
    rng = np.random.default_rng(0)
    arrangements = [groups, *(rng.permutation(groups) for _ in range(SHUFFLES))]
    explained = np.array([np.sum(fitted_values(Y, each) ** 2) for each in arrangements]) / np.sum(Y**2)
    maps = [rda_plane(Y, each) for each in arrangements]

    figure, (left, right) = panels(4.8, 3.4, height=4.3)
    reach = 1.1 * max(abs(F).max() for F, _ in maps)
    plane(left, (-reach, reach), (-reach, reach), ("RDA1", "RDA2"))
    left.set(xticks=[], yticks=[])
    marks.key_above(left, groups)
    frame(right, (-1, SHUFFLES + 1), (0, 1), ("Shuffle", "Explained share"), "Dashed line: the real fences")
    right.yaxis.set_major_formatter(PercentFormatter(1))
    right.axhline(explained[0], color=RED, linestyle="--")

    def draw(number: int) -> Numbers:
        F, titles = maps[number]
        name_axes(left, titles)
        sites_and_means(left, F, arrangements[number])
        so_far = explained[1 : number + 1]
        marks.dots(right, np.column_stack([np.arange(1, number + 1), so_far]), color=BLUE)
        return {
            "Fences": f"shuffle {number}" if number else "real",
            "Explained share": f"{explained[number]:.0%}",
            "Average of the shuffles so far": f"{so_far.mean():.0%}" if number else "none yet",
        }

    alt = "An RDA map with the mean of each group, beside a plot of the explained share after each shuffle."
    return Explorer(figure, draw, alt, play="number", number=slider("Shuffle", 0, 0, SHUFFLES))
