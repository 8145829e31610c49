"""Pictures for lesson 16."""

from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.ticker import PercentFormatter

from pcalab.plots import fonts, labels, marks
from pcalab.plots.inputs import SPECIES, groups_of, in_order, shortened
from pcalab.plots.picture import Picture, show
from pcalab.plots.style import BLUE, RED, WINE, around, name_axes, panels, plane

MOST_ARROWS = 8


def sites_and_means(X: np.ndarray, kinds: np.ndarray) -> Picture:
    """Draw the lesson's six sites, each joined to the mean of its kind."""
    figure, (ax,) = panels(5, height=4)
    plane(ax, *around(X, 0.13), SPECIES)
    names = marks.grouped_dots(ax, X, kinds, markersize=7, alpha=1)
    for number, name in enumerate(names):
        mean = X[kinds == name].mean(axis=0)
        marks.segments(ax, X[kinds == name], mean, linestyle=":")
        marks.dots(ax, mean, **marks.group_look(number), markersize=14, markerfacecolor="none", markeredgewidth=1.5)
    for number, (x, y) in enumerate(X, start=1):
        marks.write(ax, x + 1.2, y, str(number))
    marks.key_above(ax, kinds)
    return show(figure, "Six sites, each joined to the mean of its kind. The fenced mean is higher for both species.")


def rda_panel(ax: Axes, F: np.ndarray, tips: np.ndarray, shares: np.ndarray, groups: np.ndarray, margin: float) -> None:
    """Draw the sites and the mean of each group on two RDA axes, with room for the tips of the arrows."""
    titles = [f"RDA{j + 1} ({shares[j]:.0%} of the total variance)" for j in range(2)]
    plane(ax, *around(np.vstack([F, tips]), margin), titles)
    for number, name in enumerate(marks.grouped_dots(ax, F, groups)):
        mean = F[groups == name].mean(axis=0)
        marks.dots(ax, mean, **marks.group_look(number), markersize=14, markerfacecolor="none", markeredgewidth=1.5)
    marks.key_above(ax, groups)


def rda_map(F: np.ndarray, U: np.ndarray, shares: np.ndarray, species: Any, groups: Any) -> Picture:
    """Draw the sites, the mean of each group, and the longest of the species' arrows, in scaling 1."""
    F, groups = F[:, :2], groups_of(F, groups)
    longest = np.argsort(-np.hypot(*U[:, :2].T))[:MOST_ARROWS]
    tips, names = U[longest, :2], [shortened(str(species[j])) for j in longest]
    tips = 1.45 * tips * abs(F).max() / abs(tips).max()  # Most arrows then end beyond the sites.
    figure, (ax,) = panels(6.6, height=6)
    rda_panel(ax, F, tips, shares, groups, margin=0.06)
    marks.arrows(ax, tips)
    labels.name_points(ax, tips, names, F, [], fonts.lettering_for(names))
    return show(figure, f"An RDA map. From left to right, the means of the groups are: {in_order(F[:, 0], groups)}.")


def triplot(F: np.ndarray, U: np.ndarray, shares: np.ndarray, kinds: np.ndarray, moisture: np.ndarray) -> Picture:
    """Draw the lesson's six sites and two species, with an arrow for the moisture, in scaling 1."""
    tips = abs(F).max() * np.vstack([U, moisture])
    figure, (ax,) = panels(6.2, height=4.6)
    rda_panel(ax, F, tips, shares, kinds, margin=0.2)
    for number, (x, y) in enumerate(F, start=1):
        marks.write(ax, x, y + 1, str(number))
    for tip, name in zip(tips[:2], ("Daisies", "Clover"), strict=True):
        marks.arrow(ax, tip, name, WINE, width=1)
    marks.arrow(ax, tips[2], "Moisture", width=2.5)
    alt = "A triplot. Moisture points to the right, clover to the upper right, and daisies to the upper left."
    return show(figure, f"{alt} The fenced sites lie above the open sites.")


def shuffles(shuffled: np.ndarray, real: float) -> Picture:
    """Draw a histogram of the explained shares after shuffling, and a line at the real share."""
    figure, (ax,) = panels(6.4, height=3)
    ax.hist(shuffled, bins=np.linspace(0, 1, 51).tolist(), color=BLUE, label="shuffled fences")
    ax.axvline(real, color=RED, linestyle="--", label="real fences")
    ax.set_xlim(0, 1)
    ax.xaxis.set_major_formatter(PercentFormatter(1))
    name_axes(ax, ("Explained share", "Number of shuffles"))
    ax.legend(frameon=False, fontsize=9)
    alt = (
        f"Shuffled fences explain from {min(shuffled):.0%} to {max(shuffled):.0%}. The real fences explain {real:.0%}."
    )
    return show(figure, alt)
