"""Pictures for lesson 05."""

from __future__ import annotations

from typing import TYPE_CHECKING

import numpy as np

from pcalab.plots.picture import Picture, show
from pcalab.plots.style import BLUE, RED, heading, panels

if TYPE_CHECKING:
    import pandas as pd


def sorted_table(
    table: pd.DataFrame, plot_scores: np.ndarray, species_scores: np.ndarray, fences: pd.Series
) -> Picture:
    """Draw the table with its rows and columns in the order of their scores, and the scores on its margins."""
    figure, (unused,) = panels(8, height=6)
    unused.remove()
    (cells, side), (below, corner) = figure.subplots(2, 2, width_ratios=(6, 1), height_ratios=(6, 1))
    corner.remove()
    rows, columns = np.argsort(-plot_scores), np.argsort(-species_scores)
    cells.imshow(table.to_numpy()[np.ix_(rows, columns)], cmap="Greys", aspect="auto")
    cells.set_yticks(range(len(rows)), fences.iloc[rows], size=8)
    cells.set_xticks(range(len(columns)), table.columns[columns], size=8)
    heading(cells, "Plots × species, sorted by their scores (darker: more captures)")
    side.barh(range(len(rows)), plot_scores[rows], color=BLUE)
    side.set(ylim=cells.get_ylim(), yticks=[], xlabel="Plot score")
    below.bar(range(len(columns)), species_scores[columns], color=RED)
    below.set(xlim=cells.get_xlim(), xticks=[], ylabel="Species\nscore")
    side.spines[["top", "right", "left"]].set_visible(False)
    below.spines[["top", "right", "bottom"]].set_visible(False)
    return show(
        figure,
        "The rodent table sorted by its scores. Control plots are at the top, rich in the species DM, DO and DS on the "
        "left. Exclosure plots are at the bottom, with more of RM and PM on the right.",
    )
