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
    cells.set_yticks(range(len(rows)), fences.iloc[rows], size=8, parse_math=False)
    cells.set_xticks(range(len(columns)), table.columns[columns], size=8, parse_math=False)
    if max(len(str(name)) for name in table.columns) > 3:
        cells.tick_params("x", rotation=90)
    if len(rows) > 40:
        cells.set_yticks([])
    heading(cells, "Samples × variables, sorted by their scores (darker: larger values)")
    side.barh(range(len(rows)), plot_scores[rows], color=BLUE)
    side.set(ylim=cells.get_ylim(), yticks=[], xlabel="Sample score")
    below.bar(range(len(columns)), species_scores[columns], color=RED)
    below.set(xlim=cells.get_xlim(), xticks=[], ylabel="Variable\nscore")
    side.spines[["top", "right", "left"]].set_visible(False)
    below.spines[["top", "right", "bottom"]].set_visible(False)
    return show(
        figure,
        f"The table sorted by its scores. {fences.iloc[rows[0]]} is at the top, and {fences.iloc[rows[-1]]} at the "
        f"bottom. The columns run from {table.columns[columns[0]]} to {table.columns[columns[-1]]}.",
    )
