"""Widgets for lesson 14."""

from typing import Any

import numpy as np
from matplotlib.axes import Axes

from pcalab import datasets, pca, steps
from pcalab.exercises.relatives import bray_curtis, distances, twice_centered
from pcalab.plots import marks
from pcalab.plots.inputs import groups_of, shown
from pcalab.plots.style import GREY, INK, RED, name_axes, panels, plane
from pcalab.widgets.machinery.controls import menu, slider, switch
from pcalab.widgets.machinery.explorer import Explorer
from pcalab.widgets.machinery.frames import Numbers

Ordination = tuple[np.ndarray, np.ndarray]  # the sites' scores on two axes, and the shares of those axes


def principal_components(table: np.ndarray) -> Ordination:
    result = pca(table, 2)
    return result.scores, result.explained


def correspondence_analysis(counts: np.ndarray) -> Ordination:
    """The scores are in scaling 1, which shows the chi-square distances between sites."""
    P = counts / counts.sum()
    expected = np.outer(P.sum(axis=1), P.sum(axis=0))
    T, d, _ = np.linalg.svd((P - expected) / np.sqrt(expected), full_matrices=False)
    return T[:, :2] * d[:2] / np.sqrt(P.sum(axis=1, keepdims=True)), d[:2] ** 2 / np.sum(d**2)


def on_bray_curtis(counts: np.ndarray) -> Ordination:
    """The shares are of the sum of the positive eigenvalues."""
    s, T = np.linalg.eigh(twice_centered(bray_curtis(counts)))
    s, T = np.maximum(s[::-1], 0), T[:, ::-1]
    return T[:, :2] * np.sqrt(s[:2]), s[:2] / s.sum()


METHODS = {
    "PCA after Hellinger": lambda counts: principal_components(steps.hellinger(counts)),
    "CA": correspondence_analysis,
    "PCoA": on_bray_curtis,
    "PCA": principal_components,
}


def turned_like(F: np.ndarray, pattern: np.ndarray) -> np.ndarray:
    """Signs and sizes mean nothing here, so choose them to keep the picture steady."""
    return F * np.where(np.sum(F * pattern, axis=0) < 0, -1, 1) / abs(F).max()


def write_shares(ax: Axes, shares: np.ndarray) -> None:
    name_axes(ax, [f"Axis 1 ({shares[0]:.0%})", f"Axis 2 ({shares[1]:.0%})"])


def three_maps() -> Explorer:
    """Map the hillside of lesson 07 by three methods."""
    optima, line = np.linspace(-6, 6, 13), np.linspace(-1, 1, 15)
    # The small terms settle the signs of a zigzag map, which would otherwise depend on rounding errors.
    pattern = np.column_stack([line + 0.01 * (np.arange(15) % 2), line**2 - np.mean(line**2) + 0.01 * line])
    figure, axes = panels(2.7, 2.7, 2.7, height=2.9)
    for ax, title in zip(axes, ("PCA of the raw table", "CA", "PCoA of Bray-Curtis"), strict=True):
        plane(ax, (-1.2, 1.2), (-1.2, 1.2), ("Axis 1", "Axis 2"), title)
        ax.set(xticks=[], yticks=[])

    def draw(length: float, is_uneven: bool) -> Numbers:
        counts = 50 * np.exp(-((line[:, None] * length / 2 - optima) ** 2) / 2)
        counts[1::2] *= 3 if is_uneven else 1
        numbers = {}
        for ax, name in zip(axes, ("PCA", "CA", "PCoA"), strict=True):
            scores, shares = METHODS[name](counts)
            F = turned_like(scores, pattern)
            write_shares(ax, shares)
            ax.plot(*F.T, color=GREY, linewidth=0.8)
            marks.dots(ax, F[1:-1], markersize=5)
            marks.dots(ax, F[0], marker="s", color=INK, markersize=8, alpha=1)
            marks.dots(ax, F[-1], marker="^", color=RED, markersize=9, alpha=1)
            numbers[f"{name}: steps uphill that go right"] = f"{np.sum(np.diff(F[:, 0]) > 0)} of 14"
        return numbers

    return Explorer(
        figure,
        draw,
        "Three maps of the same 15 sites of a hillside, by PCA, CA and PCoA. A line joins the sites from foot to top.",
        length=slider("Length sampled", 2, 1, 11),
        is_uneven=switch("Search three times the area at every second site"),
    )


def desert_maps(table: Any = None, groups: Any = None) -> Explorer:
    """Map one table of counts by each method. By default it is the desert rodents."""
    table = datasets.portal() if table is None else table
    counts, groups = shown(table, rows=(4, 300), columns=(3, 500)).X, groups_of(table, groups)
    reference, _ = METHODS["PCA after Hellinger"](counts)  # This also refuses negative values and empty rows.
    counts = counts[:, counts.any(axis=0)]
    pairs = np.triu_indices(len(counts), 1)  # Each pair counts once, and no site is paired with itself.
    figure, (ax,) = panels(5.2, height=4.2)
    plane(ax, (-1.2, 1.2), (-1.1, 1.1), ("Axis 1", "Axis 2"))
    ax.set(xticks=[], yticks=[])
    marks.key_above(ax, groups)

    def draw(method: str) -> Numbers:
        scores, shares = METHODS[method](counts)
        F = turned_like(scores, reference)
        write_shares(ax, shares)
        marks.grouped_dots(ax, F, groups, markersize=7 if len(F) < 100 else 3.5)
        agreement = np.corrcoef(distances(F)[pairs], distances(reference)[pairs])[0, 1]
        return {"Correlation with the distances on the Hellinger map": f"{agreement:.2f}"}

    alt = "The samples on the first two axes of the chosen method, with a colour and a shape for each group."
    return Explorer(figure, draw, alt, method=menu("Method", list(METHODS)))
