"""A frame is a piece of data: the picture as SVG, and the numbers beside it.

It shows what a fresh figure would show, drawn once at that setting.
"""

import hashlib
import sys
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from itertools import pairwise
from typing import Any

from boltons.cacheutils import LRU
from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from pcalab.plots.style import may_invert
from pcalab.plots.vector import Reference, VectorCanvas, as_svg
from pcalab.widgets.machinery.snapshot import Snapshot

Numbers = dict[str, str]
MOST_BACKDROPS = 8


@dataclass(frozen=True)
class Frame:
    backdrop: str = ""  # the part of the picture that many frames share, if there is one
    marks: str = ""  # the rest of the picture
    numbers: Numbers = field(default_factory=dict)
    error: str = ""
    may_invert: bool = False  # for a dark theme
    size: dict[str, Any] | None = None  # from size_of, for a figure whose panels may move from frame to frame

    @property
    def backdrop_id(self) -> str:
        return hashlib.sha256(self.backdrop.encode()).hexdigest()[:12]

    def for_browser(self) -> dict[str, Any]:
        """The backdrop travels apart, as many frames share it."""
        return vars(self) | {"backdrop": self.backdrop_id, "numbers": list(self.numbers.items())}


def marks_on(ax: Axes) -> list[Artist]:
    """Return the panel's marks, key and edges, in the order in which matplotlib draws them."""
    marks = {*ax.images, *ax.collections, *ax.patches, *ax.lines, *ax.texts, *ax.artists, *ax.tables, ax.get_legend()}
    if ax.axison:
        marks.update(ax.spines.values())
    return sorted((child for child in ax.get_children() if child in marks), key=Artist.get_zorder)


def numbers_from(draw: Callable[[], Any]) -> Numbers:
    pyplot = sys.modules.get("matplotlib.pyplot")
    before = set(pyplot.get_fignums()) if pyplot else set()
    returned = draw()
    if pyplot and (strays := set(pyplot.get_fignums()) - before):
        for number in strays:
            pyplot.close(number)
        raise ValueError("draw has made a figure of its own. Draw on the widget's axes: ax.plot, and not plt.plot")
    if isinstance(returned, Mapping):
        return {str(label): str(value) for label, value in returned.items()}
    return {"": str(returned)} if isinstance(returned, str | int | float) else {}


def put_on_canvas(figure: Figure) -> None:
    if pyplot := sys.modules.get("matplotlib.pyplot"):
        pyplot.close(figure)  # Otherwise the notebook would show it a second time.
    VectorCanvas(figure)


def lay_out(figure: Figure) -> None:
    """Place the panels, and keep them there, so that a still matches its frame."""
    if engine := figure.get_layout_engine():
        engine.execute(figure)
        figure.set_layout_engine("none")
    for ax in figure.axes:
        ax.apply_aspect()


def cuts_of(figure: Figure) -> list[float]:
    """Return where panels that stand side by side can be parted, to be stacked on a narrow screen.

    A colour bar stays with the panel on its left.
    """
    if len(figure.axes) < 2:
        return []
    spans = sorted((box.x0, box.x1, ax.get_label()) for ax in figure.axes if (box := ax.get_tightbbox()))
    if figure.texts or figure.legends or any(right[0] < left[1] for left, right in pairwise(spans)):
        return []
    gaps = [(left[1], right[0]) for left, right in pairwise(spans) if right[2] != "<colorbar>"]
    return [round(float(start + end) / 2, 1) for start, end in gaps]


def size_of(figure: Figure, cuts: Sequence[float] = ()) -> dict[str, Any]:
    width, height = (72 * figure.get_size_inches()).round(1).tolist()
    return {"width": width, "height": height, "cuts": list(cuts)}


class WholePainter:
    """Puts the figure back as it was before the first frame, and draws all of it. `draw` may change anything."""

    def __init__(self, figure: Figure) -> None:
        put_on_canvas(figure)
        self.figure, self.size, self.snapshot = figure, size_of(figure), Snapshot(figure)

    def paint(self, draw: Callable[[], Any]) -> Frame:
        self.snapshot.restore()
        numbers = numbers_from(draw)
        lay_out(self.figure)
        marks = as_svg(self.figure)
        self.size = size_of(self.figure, cuts_of(self.figure))
        return Frame(marks=marks, numbers=numbers, may_invert=may_invert(self.figure), size=self.size)


class BackdropPainter:
    """Draws only the marks that `draw` adds, which is several times quicker. The rest is drawn once for each scale."""

    def __init__(self, figure: Figure) -> None:
        put_on_canvas(figure)
        lay_out(figure)
        figure.suppressComposite = True  # matplotlib would merge even hidden images into the backdrop.
        self.figure, self.size = figure, size_of(figure, cuts_of(figure))
        self.fixed = {mark: Reference(f"fixed-{number}") for number, mark in enumerate(self.marks())}
        self.limits = {ax: ax.axis() for ax in figure.axes}
        self.backdrops = LRU(MOST_BACKDROPS)

    def marks(self) -> list[Artist]:
        return [mark for ax in self.figure.axes for mark in marks_on(ax)]

    def clear(self) -> None:
        for mark in self.marks():
            if mark not in self.fixed:
                mark.remove()
        for ax, limits in self.limits.items():
            ax.containers.clear()
            ax.set_prop_cycle(None)
            if ax.axis() != limits:
                ax.axis(limits)

    def paint(self, draw: Callable[[], Any]) -> Frame:
        self.clear()
        numbers = numbers_from(draw)
        for ax in self.figure.axes:
            ax.apply_aspect()
        limits = tuple(ax.axis() for ax in self.figure.axes)
        if limits not in self.backdrops:
            self.backdrops[limits] = self.backdrop()
        marks = as_svg(self.figure, [self.fixed.get(mark, mark) for mark in self.marks()])
        return Frame(self.backdrops[limits], marks, numbers, may_invert=may_invert(self.figure))

    def backdrop(self) -> str:
        """Return the empty panels, and the definition of each fixed mark."""
        shown = [mark for mark in self.marks() if mark.get_visible()]
        for mark in shown:
            mark.set_visible(False)
        panels = as_svg(self.figure)
        for mark in shown:
            mark.set_visible(True)
        fixed = [f'<g id="{each.name}">{as_svg(self.figure, [mark])}</g>' for mark, each in self.fixed.items()]
        return f"{panels}<defs>{''.join(fixed)}</defs>"
