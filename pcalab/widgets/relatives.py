"""Widgets for lesson 14."""

from typing import Any

import numpy as np

from pcalab import datasets, pca, steps
from pcalab.exercises.relatives import distances, principal_coordinates
from pcalab.plots import marks
from pcalab.plots.inputs import groups_of, shown
from pcalab.plots.style import GREY, INK, RED, panels, plane
from pcalab.widgets.machinery.controls import menu, slider, switch
from pcalab.widgets.machinery.explorer import Explorer
from pcalab.widgets.machinery.frames import Numbers


def correspondence_analysis(counts: np.ndarray) -> np.ndarray:
    """Return the sites' scores on two axes, scaled to show their distances."""
    P = counts / counts.sum()
    expected = np.outer(P.sum(axis=1), P.sum(axis=0))
    T, s, _ = np.linalg.svd((P - expected) / np.sqrt(expected), full_matrices=False)
    return T[:, :2] * s[:2] / np.sqrt(P.sum(axis=1, keepdims=True))


def on_bray_curtis(counts: np.ndarray) -> np.ndarray:
    totals = counts.sum(axis=1)
    return principal_coordinates(distances(counts, power=1) / (totals[:, None] + totals), 2)


METHODS = {
    "PCA": lambda counts: pca(counts, 2).scores,
    "CA": correspondence_analysis,
    "PCoA": on_bray_curtis,
    "PCA after Hellinger": lambda counts: pca(steps.hellinger(counts), 2).scores,
}


def turned_like(F: np.ndarray, pattern: np.ndarray) -> np.ndarray:
    """Signs and sizes mean nothing here, so choose them to keep the picture steady."""
    return F * np.where(np.sum(F * pattern, axis=0) < 0, -1, 1) / abs(F).max()


def three_maps() -> Explorer:
    """Map the hillside of lesson 07 by three methods."""
    optima, line = np.linspace(-6, 6, 13), np.linspace(-1, 1, 15)
    figure, axes = panels(2.7, 2.7, 2.7, height=2.9)
    for ax, title in zip(axes, ("PCA", "CA", "PCoA, Bray-Curtis"), strict=True):
        plane(ax, (-1.2, 1.2), (-1.2, 1.2), ("Axis 1", "Axis 2"), title)
        ax.set(xticks=[], yticks=[])

    def draw(length: float, is_uneven: bool) -> Numbers:
        counts = 50 * np.exp(-((line[:, None] * length / 2 - optima) ** 2) / 2)
        counts[1::2] *= 3 if is_uneven else 1
        numbers = {}
        for ax, name in zip(axes, METHODS, strict=False):
            F = turned_like(METHODS[name](counts), np.column_stack([line, line**2 - np.mean(line**2)]))
            ax.plot(*F.T, color=GREY, linewidth=0.8)
            marks.dots(ax, F[1:-1], markersize=5)
            marks.dots(ax, F[0], marker="s", color=INK, markersize=8, alpha=1)
            marks.dots(ax, F[-1], marker="^", color=RED, markersize=9, alpha=1)
            numbers[f"{name}: steps uphill that go right"] = f"{np.sum(np.diff(F[:, 0]) > 0)} of 14"
        return numbers

    return Explorer(
        figure,
        draw,
        "Fifteen sites of one hillside, joined in order, as mapped by PCA, CA and PCoA. Each map bends them.",
        fixed_backdrop=True,
        length=slider("Length sampled", 2, 1, 11),
        is_uneven=switch("Search every second site three times as hard"),
    )


def desert_maps(table: Any = None, groups: Any = None) -> Explorer:
    """Map one table of counts by each method. By default it is the desert rodents."""
    table = datasets.portal() if table is None else table
    counts, groups = shown(table, rows=(4, 300), columns=(3, 500)).X, groups_of(table, groups)
    reference = METHODS["PCA after Hellinger"](counts)  # This also refuses negative values and empty rows.
    counts = counts[:, counts.any(axis=0)]
    figure, (ax,) = panels(5.2, height=4.2)
    plane(ax, (-1.2, 1.2), (-1.1, 1.1), ("Axis 1", "Axis 2"))
    ax.set(xticks=[], yticks=[])
    marks.key_above(ax, groups)

    def draw(method: str) -> Numbers:
        F = turned_like(METHODS[method](counts), reference)
        marks.grouped_dots(ax, F, groups, markersize=7 if len(F) < 100 else 3.5)
        agreement = np.corrcoef(distances(F, 2).ravel(), distances(reference, 2).ravel())[0, 1]
        return {"Correlation of its distances with those after Hellinger": f"{agreement:.2f}"}

    alt = "The samples on the first two axes of the chosen method, with a colour and a shape for each group."
    return Explorer(
        figure, draw, alt, fixed_backdrop=True, method=menu("Method", ["PCA after Hellinger", "CA", "PCoA", "PCA"])
    )
