"""Pictures for lesson 06."""

from typing import Any

import numpy as np

from pcalab.plots import charts, marks
from pcalab.plots.inputs import SPECIES
from pcalab.plots.picture import Picture, show
from pcalab.plots.style import heading, panels, plane
from pcalab.result import PCAResult


def three_units(tables: list[np.ndarray], results: list[PCAResult]) -> Picture:
    figure, axes = panels(2.7, 2.7, 2.7, height=2.9)
    titles = ("Clover in plants", "Clover in leaves", "Both standardized")
    for ax, Y, result, title in zip(axes, tables, results, titles, strict=True):
        reach = 1.25 * abs(Y).max()
        plane(ax, (-reach, reach), (-reach, reach), SPECIES, title)
        marks.line_through(ax, (0, 0), result.eigenvectors[:, 0])
        marks.dots(ax, Y, markersize=7, alpha=1)
    return show(
        figure,
        "Three plots of the quadrats. PC1 lies at 37 degrees with clover in plants, at 85 degrees with clover in "
        "leaves, and at 45 degrees with both species standardized.",
    )


def two_maps(raw: PCAResult, standardized: PCAResult, cultivar: Any) -> Picture:
    figure, (left, right) = panels(3.5, 4.5, height=3.2)
    for ax, result, title in ((left, raw, "Covariance PCA"), (right, standardized, "Correlation PCA")):
        heading(charts.scores(result, by=cultivar, ax=ax), title)
    if legend := left.get_legend():
        legend.remove()
    return show(
        figure,
        f"Two score plots. The first two axes hold {raw.explained[:2].sum():.1%} of the variance on the raw values, "
        f"and {standardized.explained[:2].sum():.1%} on the standardized ones.",
    )
