"""Draw a figure, or some of its marks, as SVG for a page. Lengths are in points, and text stays text."""

import io
from collections.abc import Sequence
from functools import lru_cache
from typing import Any

import matplotlib
from matplotlib.artist import Artist
from matplotlib.backends.backend_mixed import MixedModeRenderer
from matplotlib.backends.backend_svg import FigureCanvasSVG, RendererSVG
from matplotlib.collections import Collection
from matplotlib.figure import Figure
from matplotlib.font_manager import FontProperties
from matplotlib.lines import Line2D
from matplotlib.textpath import text_to_path

from pcalab.plots.picture import DPI

MOST_VECTOR_MARKS = 2000  # More than this are drawn as one raster inside the SVG.
# With a fixed salt, equal ids mean equal definitions, so a backdrop and any frame can share one <svg>.
SETTINGS: Any = {"svg.fonttype": "none", "svg.hashsalt": "pcalab", "svg.image_inline": True}


@lru_cache(maxsize=2048)
def metrics(text: str, font: FontProperties) -> tuple[float, float, float]:
    return text_to_path.get_text_width_height_descent(text, font, ismath=False)


class Renderer(RendererSVG):
    """Remembers the sizes of texts, as each frame has much the same words."""

    def __init__(self, figure: Figure) -> None:
        self.written = io.StringIO()
        width, height = figure.get_size_inches() * 72
        super().__init__(width, height, self.written, image_dpi=DPI)

    def get_text_width_height_descent(self, s: str, prop: FontProperties, ismath: Any) -> tuple[float, float, float]:
        return super().get_text_width_height_descent(s, prop, ismath) if ismath else metrics(s, prop.copy())


class VectorCanvas(FigureCanvasSVG):
    """Lays a figure out with the sizes that its texts have in SVG."""

    def __init__(self, figure: Figure) -> None:
        super().__init__(figure)
        figure.set_dpi(72)

    def get_renderer(self) -> Renderer:
        return Renderer(self.figure)


class Reference(Artist):
    """Stands for an artist that is drawn once, in a backdrop's <defs>, and can then lie over or under other marks."""

    def __init__(self, name: str) -> None:
        super().__init__()
        self.name = name

    def draw(self, renderer: Any) -> None:
        renderer.writer.element("use", href=f"#{self.name}")


def marks_in(artist: Artist) -> int:
    if isinstance(artist, Line2D):
        return len(artist.get_xydata()) if artist.get_marker() != "None" else 0  # type: ignore[arg-type]
    if isinstance(artist, Collection):
        return max(len(artist.get_paths()), len(artist.get_offsets()))  # type: ignore[arg-type]
    return 0


def as_svg(figure: Figure, artists: Sequence[Artist] | None = None) -> str:
    """Return the elements that draw these artists, or the whole figure. It must be on a VectorCanvas."""
    marks = artists if artists is not None else [each for ax in figure.axes for each in ax.get_children()]
    if sum(map(marks_in, marks)) > MOST_VECTOR_MARKS:
        for artist in filter(marks_in, marks):
            artist.set_rasterized(True)
    with matplotlib.rc_context(SETTINGS):
        vector = Renderer(figure)
        renderer: Any = MixedModeRenderer(figure, *figure.get_size_inches(), DPI, vector)  # type: ignore[call-arg]
        # An empty line at the end makes matplotlib finish any raster.
        for artist in [figure] if artists is None else [*artists, Line2D([], [], visible=False)]:
            artist.draw(renderer)
        vector.finalize()
    # The first <defs> holds a style sheet, which would apply to the whole page.
    return vector.written.getvalue().partition("</defs>")[2].rpartition("</svg>")[0]
