"""Name arrows and points. Each name lies plainly by its own mark, or has a leader line to it."""

from collections.abc import Sequence

import numpy as np
from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.backend_bases import RendererBase
from matplotlib.collections import LineCollection
from matplotlib.text import Annotation

from pcalab.plots import placing
from pcalab.plots.fonts import Lettering
from pcalab.plots.style import GREY, INK, WINE, Look
from pcalab.plots.wrapping import extent, wrapped

VARIABLE: Look = {"size": 9, "style": "italic", "color": WINE}
SAMPLE: Look = {"size": 8, "style": "normal", "color": INK}
SMALLEST = 6  # font size
WIDEST = 12  # line, in font sizes
PART_OF_FIGURE, PART_OF_PANEL = 0.15, 0.22  # the most that names should cover
MOST_GROWTH = 3


def folded(name: str) -> str:
    """Wrap a name. A very long one gets longer lines, so that it does not become a tower."""
    return wrapped(name, 1, max(WIDEST, 2 * extent(name, 1)[0] ** 0.5))


def figure_size(names: list[str], base: tuple[float, float]) -> tuple[float, float]:
    """Return a size in inches, base or up to three times as wide and high, with room for these names in its panel."""
    area = sum(np.prod(extent(folded(name), VARIABLE["size"])) for name in names) / 72**2
    growth = float(np.clip(np.sqrt(area / (PART_OF_FIGURE * base[0] * base[1])), 1, MOST_GROWTH))
    return base[0] * growth, base[1] * growth


def panel_of(ax: Axes, tips: np.ndarray, dots: np.ndarray) -> placing.Panel:
    """Return the Axes as it is now, in points from its lower left corner."""
    points = 72 / ax.figure.dpi
    marks = (ax.transData.transform(np.vstack([(0, 0), tips, dots])) - ax.bbox.min) * points
    return placing.Panel(np.array(ax.bbox.size) * points, marks[0], marks[1 : 1 + len(tips)], marks[1 + len(tips) :])


class Arranger(Artist):
    """Moves the names into place just before they are drawn, as only then are the panel's size and limits final."""

    zorder = -1

    def __init__(self, ax: Axes, tips: np.ndarray, dots: np.ndarray, names: list[Annotation]) -> None:
        super().__init__()
        self.ax, self.tips, self.dots, self.names = ax, tips, dots, names
        self.full_sizes = np.array([name.get_fontsize() for name in names])
        self.leaders = LineCollection([], colors=GREY, linewidths=0.5, zorder=2.7, gid="leaders")
        self.arranged_for: tuple[object, ...] = ()
        ax.add_collection(self.leaders, autolim=False)

    def measure(self, scale: float, renderer: RendererBase) -> np.ndarray:
        for name, size in zip(self.names, self.full_sizes, strict=True):
            name.set_fontsize(max(SMALLEST, size * scale))
            name.set_annotation_clip(False)  # A name whose mark is out of view would have no extent.
        return np.array([name.get_window_extent(renderer).size for name in self.names]) * 72 / self.ax.figure.dpi

    def draw(self, renderer: RendererBase) -> None:
        view = (type(renderer), *np.round(self.ax.bbox.size, 1), *self.ax.viewLim.bounds)
        if view == self.arranged_for:
            return
        self.arranged_for = view
        panel = panel_of(self.ax, self.tips, self.dots)
        sizes = self.measure(1, renderer)
        scale = min(1, np.sqrt(PART_OF_PANEL * panel.size.prod() / max(1, sizes.prod(axis=1).sum())))
        while True:  # Smaller type, until the names fit.
            places = placing.place(panel, sizes if scale == 1 else self.measure(scale, renderer))
            if places.is_clear or scale * self.full_sizes.max() <= SMALLEST:
                break
            scale *= 0.81
        marks = np.vstack([panel.tips, panel.dots])[: len(self.names)]
        for name, shift in zip(self.names, places.centers - marks, strict=True):
            name.set_position(shift)
            name.set_annotation_clip(True)
        is_in_view = np.all((marks >= 0) & (marks <= panel.size), axis=1)
        lines = np.stack([marks, places.ends], axis=1)[places.has_leader & is_in_view]
        pixels = lines.reshape(-1, 2) * self.ax.figure.dpi / 72 + self.ax.bbox.min
        self.leaders.set_segments(list(self.ax.transData.inverted().transform(pixels).reshape(-1, 2, 2)))


def name_points(
    ax: Axes, tips: np.ndarray, variables: Sequence[str], dots: np.ndarray, samples: Sequence[str], lettering: Lettering
) -> None:
    """Name the arrows' tips, and the dots too unless samples is empty."""
    variable = VARIABLE if lettering.has_italic else VARIABLE | {"style": "normal"}
    looks = [variable] * len(variables) + [SAMPLE] * len(samples)
    # Beneath the points, so that even in a crowd no point is hidden.
    common: Look = {"ha": "center", "va": "center", "zorder": 2.8, "textcoords": "offset points", "in_layout": False}
    common |= {"bbox": {"facecolor": "white", "alpha": 0.7, "linewidth": 0, "pad": 0}, **lettering.look}
    names = [
        ax.annotate(folded(lettering.spelled(name)), mark, (0, 0), **common, **look)
        for name, mark, look in zip([*variables, *samples], np.vstack([tips, dots]), looks, strict=False)
    ]
    ax.add_artist(Arranger(ax, tips, dots, names)).set_in_layout(False)
