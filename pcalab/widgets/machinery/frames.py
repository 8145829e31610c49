"""A frame is a piece of data: the moving marks as SVG, the backdrop under them, and the numbers beside them."""

import hashlib
import sys
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from itertools import pairwise
from typing import Any, NamedTuple

from boltons.cacheutils import LRU
from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from pcalab.plots.vector import VectorCanvas, as_svg

Numbers = dict[str, str]
MOST_BACKDROPS = 8
TITLE_PLACES: tuple[Any, ...] = ("left", "center", "right")


@dataclass(frozen=True)
class Frame:
    backdrop: str = ""
    marks: str = ""
    numbers: Numbers = field(default_factory=dict)
    error: str = ""

    @property
    def backdrop_id(self) -> str:
        return hashlib.sha256(self.backdrop.encode()).hexdigest()[:12]

    def for_browser(self) -> dict[str, Any]:
        """The backdrop travels apart, as many frames share it."""
        numbers = list(self.numbers.items())
        return {"backdrop": self.backdrop_id, "marks": self.marks, "numbers": numbers, "error": self.error}


def marks_on(ax: Axes) -> list[Artist]:
    legend = ax.get_legend()
    marks = [*ax.images, *ax.collections, *ax.patches, *ax.lines, *ax.texts, *ax.artists, *ax.tables]
    return [*marks, legend] if legend else marks


class Scaffolding(NamedTuple):
    """All that decides how a panel looks without its marks."""

    ax: Axes
    scales: tuple[str, str]
    limits: tuple[Any, Any]
    is_autoscaled: tuple[bool, bool]
    labels: tuple[str, str]
    titles: tuple[str, ...]
    ticks: tuple[Any, ...]
    background: Any

    def restore(self) -> None:
        """Undo what the last frame has set."""
        ax, now = self.ax, scaffolding_of(self.ax)
        if now.scales != self.scales:
            ax.set(xscale=self.scales[0], yscale=self.scales[1])
        if (now.limits, now.is_autoscaled) != (self.limits, self.is_autoscaled):
            ax.set_xlim(self.limits[0], auto=self.is_autoscaled[0])
            ax.set_ylim(self.limits[1], auto=self.is_autoscaled[1])
        for place, title, wanted in zip(TITLE_PLACES, now.titles, self.titles, strict=True):
            if title != wanted:
                ax.set_title(wanted, loc=place)
        for axis, label, (locator, formatter) in zip((ax.xaxis, ax.yaxis), self.labels, self.ticks, strict=True):
            axis.label.set_text(label)
            axis.set_major_locator(locator)
            axis.set_major_formatter(formatter)
        ax.axison = self.background[0]
        ax.set_facecolor(self.background[1])


def scaffolding_of(ax: Axes) -> Scaffolding:
    return Scaffolding(
        ax,
        (ax.get_xscale(), ax.get_yscale()),
        (ax.get_xlim(), ax.get_ylim()),
        (ax.get_autoscalex_on(), ax.get_autoscaley_on()),
        (ax.get_xlabel(), ax.get_ylabel()),
        tuple(map(ax.get_title, TITLE_PLACES)),
        tuple((axis.get_major_locator(), axis.get_major_formatter()) for axis in (ax.xaxis, ax.yaxis)),
        (ax.axison, ax.get_facecolor()),
    )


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


class Painter:
    """Ticks and labels cost most of a picture, so they are drawn again only when they change."""

    def __init__(self, figure: Figure) -> None:
        if pyplot := sys.modules.get("matplotlib.pyplot"):
            pyplot.close(figure)  # Otherwise the notebook would show it a second time.
        self.figure, self.canvas = figure, VectorCanvas(figure)
        self.lay_out()
        self.fixed, self.panels = set(self.marks()), {ax: scaffolding_of(ax) for ax in figure.axes}
        self.altered: set[Artist] = set()  # fixed marks that a frame has changed, as by set_data
        self.backdrops = LRU(MOST_BACKDROPS)

    def marks(self) -> list[Artist]:
        return [mark for ax in self.figure.axes for mark in marks_on(ax)]

    def scaffolding(self) -> tuple[Any, ...]:
        return *map(scaffolding_of, self.figure.axes), *(text.get_text() for text in self.figure.texts)

    def lay_out(self) -> None:
        if engine := self.figure.get_layout_engine():
            engine.execute(self.figure)
        for ax in self.figure.axes:
            ax.apply_aspect()

    def clear(self) -> None:
        """No frame may depend on the frames that were drawn before it."""
        for mark in self.marks():
            if (colorbar := getattr(mark, "colorbar", None)) and colorbar.ax not in self.panels:
                colorbar.remove()  # This gives its panel its room back.
        for ax in self.figure.axes:
            if ax in self.panels:
                self.panels[ax].restore()
            else:
                ax.remove()
        for mark in self.marks():
            if mark in self.fixed:
                mark.stale = False
            else:
                mark.remove()
        for ax in self.figure.axes:
            ax.containers.clear()
            ax.set_prop_cycle(None)
            if ax.get_autoscalex_on() or ax.get_autoscaley_on():
                ax.relim()
                for collection in ax.collections:
                    ax.update_datalim(collection.get_datalim(ax.transData).get_points())

    def paint(self, draw: Callable[[], Mapping[str, Any] | None]) -> Frame:
        self.clear()
        is_first = not self.backdrops
        before = self.scaffolding() if is_first else None
        numbers = numbers_from(draw)
        marks = self.marks()
        self.altered |= {mark for mark in marks if mark in self.fixed and mark.stale}
        moving = [mark for mark in marks if mark not in self.fixed or mark in self.altered]
        scaffolding = self.scaffolding()
        if is_first and self.figure.axes == list(self.panels):  # Panels that come and go need the layout each time.
            for mark in moving:
                mark.set_in_layout(False)
            if scaffolding != before:
                self.lay_out()
            self.figure.set_layout_engine("none")  # The panels stay where they are from now on.
        for ax in self.figure.axes:
            ax.apply_aspect()
        look = (*scaffolding, frozenset(marks) - set(moving))
        if look not in self.backdrops:
            self.backdrops[look] = self.without(moving)
        return Frame(self.backdrops[look], as_svg(self.figure, sorted(moving, key=Artist.get_zorder)), numbers)

    def without(self, moving: list[Artist]) -> str:
        shown = [mark for mark in moving if mark.get_visible()]
        for mark in shown:
            mark.set_visible(False)
        backdrop = as_svg(self.figure)
        for mark in shown:
            mark.set_visible(True)
        return backdrop

    def cuts(self) -> list[float]:
        """Return where panels that stand side by side can be parted, to be stacked on a narrow screen."""
        renderer = self.canvas.get_renderer()
        boxes = [
            ax.get_tightbbox(renderer, bbox_extra_artists=list(self.fixed & set(marks_on(ax))))
            for ax in self.figure.axes
        ]
        spans = sorted((box.x0, box.x1) for box in boxes if box)
        if self.figure.texts or self.figure.legends or any(right[0] < left[1] for left, right in pairwise(spans)):
            return []
        return [round(float(left[1] + right[0]) / 2, 1) for left, right in pairwise(spans)]
