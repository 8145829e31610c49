"""Share a figure between a panel and the text round it. Lengths are in points."""

from dataclasses import dataclass

import numpy as np
from matplotlib.axes import Axes

from pcalab.plots.wrapping import extent, wrapped

SIZES = (9, 8, 7, 6)  # of type, to try in turn
KEY_SPACING = {"handlelength": 1.2, "handletextpad": 0.3, "columnspacing": 0.3, "labelspacing": 0.3}
# What that comes to, in font sizes: beside each column's names, between rows, and round the whole key.
HANDLE, ROW_GAP, BORDER = 1.8, 0.3, 1.4


@dataclass(frozen=True)
class Key:
    names: list[str]
    title: str
    size: float
    columns: int

    @property
    def extent(self) -> tuple[float, float]:
        width, height = 0.0, 0.0
        extents = np.reshape([extent(name, self.size) for name in self.names], (-1, 2))
        for column in np.array_split(extents, self.columns):
            width += column[:, 0].max(initial=0) + HANDLE * self.size
            height = max(height, (column[:, 1] + ROW_GAP * self.size).sum())
        title_width, title_height = extent(self.title, self.size) if self.title else (0, 0)
        return max(width, title_width) + BORDER * self.size, height + title_height + BORDER * self.size


def room(ax: Axes) -> np.ndarray:
    """Return the panel's width and height, before any text has taken its part."""
    return np.multiply(ax.get_position(original=True).size, ax.figure.bbox.size) * 72 / ax.figure.dpi


def enlarge(ax: Axes, across: float, up: float) -> None:
    """The last resort, when whole names do not fit in the smallest type."""
    figure = ax.get_figure(root=True)
    assert figure is not None
    figure.set_size_inches(*(figure.get_size_inches() * (across, up)))


def fitted_key(ax: Axes, names: list[str], title: str) -> Key:
    """Return the key in the largest type and fewest columns that leave the panel most of the figure."""
    while True:
        width, height = room(ax)
        for size in SIZES:
            # Short names stay on one line, and long ones get more than a few letters on each.
            shortest = min(7 * size, max((extent(name, size)[0] for name in names), default=0))
            for columns, part in ((1, 0.36), (1, 0.5), (2, 0.5), (3, 0.5), (4, 0.5)):
                inside = part * width - BORDER * size
                line = inside / columns - HANDLE * size
                if columns > max(1, len(names)) or line < shortest:
                    continue
                key = Key([wrapped(name, size, line) for name in names], wrapped(title, size, inside), size, columns)
                if key.extent[1] <= height:
                    return key
        enlarge(ax, 1.15, 1.15)


def fitted_rows(ax: Axes, names: list[str]) -> tuple[list[str], float]:
    """Return the names wrapped for the rows of a bar chart, and the largest type in which they keep apart."""
    while True:
        width, height = room(ax)
        for size in SIZES:
            rows = [wrapped(name, size, 0.4 * width) for name in names]
            if max(extent(row, size)[1] for row in rows) <= height / (len(rows) + 0.2):
                return rows, size
        enlarge(ax, 1.05, 1.15)
