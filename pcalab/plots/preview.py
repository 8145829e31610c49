"""A canvas for pictures that are drawn again and again, with much the same words each time."""

from functools import lru_cache
from typing import Any

from matplotlib.backend_bases import GraphicsContextBase
from matplotlib.backends.backend_agg import FigureCanvasAgg, RendererAgg
from matplotlib.font_manager import FontProperties
from matplotlib.path import Path
from matplotlib.textpath import text_to_path
from matplotlib.transforms import Affine2D


@lru_cache(maxsize=2048)
def metrics(text: str, font: FontProperties) -> tuple[float, float, float]:
    return text_to_path.get_text_width_height_descent(text, font, ismath=False)


@lru_cache(maxsize=2048)
def outline(text: str, font: FontProperties) -> Path:
    return Path(*text_to_path.get_text_path(font, text))  # type: ignore[arg-type]


class PreviewRenderer(RendererAgg):
    """Draws text from remembered outlines. Agg would shape and hint every letter anew for each figure."""

    def get_text_width_height_descent(self, s: str, prop: FontProperties, ismath: Any) -> tuple[float, float, float]:
        if ismath:
            return super().get_text_width_height_descent(s, prop, ismath)
        width, height, descent = (length * self.dpi / 72 for length in metrics(s, prop.copy()))
        return width, height, descent

    def draw_text(
        self,
        gc: GraphicsContextBase,
        x: float,
        y: float,
        s: str,
        prop: FontProperties,
        angle: float,
        ismath: Any = False,
        mtext: Any = None,
    ) -> None:
        if ismath or not s.strip():
            super().draw_text(gc, x, y, s, prop, angle, ismath, mtext)
            return
        scale = prop.get_size_in_points() / text_to_path.FONT_SCALE * self.dpi / 72
        gc.set_linewidth(0)
        gc.set_snap(False)
        place = Affine2D().scale(scale).rotate_deg(angle).translate(x, self.height - y)
        self.draw_path(gc, outline(s, prop.copy()), place, gc.get_rgb())


class PreviewCanvas(FigureCanvasAgg):
    """Use it in place of FigureCanvasAgg. Its text is unhinted, as in an SVG file."""

    def get_renderer(self) -> RendererAgg:
        shape = (*self.get_width_height(physical=True), self.figure.dpi)
        last = getattr(self, "renderer", None)
        if last is None or (last.width, last.height, last.dpi) != shape:
            self.renderer = PreviewRenderer(*shape)
        return self.renderer
