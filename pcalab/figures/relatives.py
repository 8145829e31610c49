"""Pictures for lesson 14."""

from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np
from matplotlib.axes import Axes

from pcalab.plots import fonts, labels, marks
from pcalab.plots.inputs import groups_of, shortened
from pcalab.plots.picture import Picture, show
from pcalab.plots.style import BLUE, GREY, RED, WINE, around, frame, panels, plane


def ca_panel(ax: Axes, L: np.ndarray, F: np.ndarray, V: np.ndarray) -> None:
    """Set up a map of CA's first two axes, with their shares, and draw each species as a cross."""
    titles = [f"Axis {j + 1} ({L[j] / L.sum():.0%} of the inertia)" for j in range(2)]
    plane(ax, *around(np.vstack([F[:, :2], V[:, :2]]), 0.07 if len(V) > 5 else 0.2), titles)
    marks.dots(ax, V[:, :2], marker="x", color=WINE, markeredgewidth=1.3, alpha=1)


def slope_map(L: np.ndarray, F: np.ndarray, V: np.ndarray) -> Picture:
    """Draw the lesson's three sites among their three species."""
    figure, (ax,) = panels(4.8, height=4)
    ca_panel(ax, L, F, V)
    marks.dots(ax, F[:, :2], markersize=8, alpha=1)
    for (x, y), name in zip(F[:, :2], ("Foot", "Middle", "Top"), strict=True):
        marks.write(ax, x, y + 0.2, name, color=BLUE)
    for (x, y), name in zip(V[:, :2], ("Rush", "Sedge", "Heath"), strict=True):
        marks.write(ax, x, y + 0.2 * np.sign(y), name, color=WINE, style="italic")
    return show(figure, "The three species form a triangle. Each site lies inside it, toward its commonest species.")


def ca_map(L: np.ndarray, F: np.ndarray, V: np.ndarray, species: Sequence[str], groups: Any) -> Picture:
    """Draw the sites by their groups, and name every species."""
    names, groups = [shortened(str(name)) for name in species], groups_of(F, groups)
    figure, (ax,) = panels(7.2, height=7.6)
    ca_panel(ax, L, F, V)
    marks.group_key(ax, marks.grouped_dots(ax, F[:, :2], groups), loc="upper left", bbox_to_anchor=(1, 1))
    labels.name_points(ax, V[:, :2], names, F[:, :2], [], fonts.lettering_for(names))
    farthest = ", ".join(names[j] for j in np.argsort(-np.hypot(*V[:, :2].T))[:4])
    return show(figure, f"A CA map of sites and species. These species lie farthest from the origin: {farthest}.")


def eigenvalue_bars(eigenvalues: Mapping[str, np.ndarray]) -> Picture:
    """Draw a panel for each set of eigenvalues, all to one scale. Negative ones have another colour."""
    figure, axes = panels(*[4] * len(eigenvalues), height=3.3)
    every = np.concatenate(list(eigenvalues.values()))
    limits = (every.min() - 0.08 * every.max(), 1.05 * every.max())
    sentences = []
    for ax, (title, values) in zip(axes, eigenvalues.items(), strict=True):
        is_negative = values < -1e-9 * values.max()
        frame(ax, (0, len(values) + 1), limits, ("Axis", "Eigenvalue"), title)
        ax.bar(np.arange(1, len(values) + 1), values, color=[RED if each else BLUE for each in is_negative])
        ax.axhline(0, color=GREY, linewidth=0.5)
        sentences.append(f"{title}: {is_negative.sum()} of the {len(values)} eigenvalues are negative.")
    return show(figure, " ".join(sentences))


def along_the_gradient(tables: Mapping[float, np.ndarray]) -> Picture:
    """Draw a panel for each length of gradient, with a curve for each species. The middle one is thick."""
    figure, axes = panels(*[4] * len(tables), height=2.9)
    highest, reach = max(table.max() for table in tables.values()), max(tables) / 2
    sentences = []
    for ax, (length, table) in zip(axes, tables.items(), strict=True):
        heights, title = np.linspace(-length / 2, length / 2, len(table)), f"A gradient of length {length}"
        frame(ax, (-reach, reach), (0, 1.05 * highest), ("Height, in standard deviations", "Abundance"), title)
        ax.plot(heights, table, color=BLUE, linewidth=0.8)
        ax.plot(heights, table[:, table[len(table) // 2].argmax()], color=RED, linewidth=2.5)
        ax.set_xticks(np.arange(-reach, reach + 1))
        peaks = np.sum(table.max(axis=0) > table[[0, -1]].max(axis=0))
        sentences.append(f"{title}. Species with a peak between the two ends: {peaks}.")
    return show(figure, " ".join(sentences))
