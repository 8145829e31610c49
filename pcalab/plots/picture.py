"""A finished figure with its alt text, ready to be shown in a notebook."""

import base64
import io
import sys
from dataclasses import dataclass
from typing import Any

from markupsafe import Markup
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from PIL import Image

SHARPNESS = 1.5  # Image pixels for each pixel on the page.
DPI = 100 * SHARPNESS


@dataclass(frozen=True, repr=False)
class Picture:
    image: Image.Image
    alt: str
    figure: Figure

    @property
    def width(self) -> int:
        return round(self.image.width / SHARPNESS)

    def tag(self, kind: str, encoded: str) -> Markup:
        return Markup('<img src="data:image/{};base64,{}" alt="{}" width="{}">').format(
            kind, encoded, self.alt, self.width
        )

    def _repr_mimebundle_(self, **_: Any) -> tuple[dict[str, Any], dict[str, Any]]:
        file = io.BytesIO()
        # A palette keeps stored notebooks small.
        self.image.convert("RGB").quantize(256, Image.Quantize.MAXCOVERAGE, dither=Image.Dither.NONE).save(file, "png")
        png = base64.b64encode(file.getvalue()).decode()
        # JupyterLab gives a bare PNG no alt text, so the picture goes out as HTML too.
        data = {"text/html": self.tag("png", png), "image/png": png, "text/plain": self.alt}
        return data, {"image/png": {"alt": self.alt, "width": self.width}}


def show(drawing: Axes | Figure, alt: str) -> Picture:
    """Return the figure as a picture with alt text. Make this a cell's last line."""
    figure = drawing.get_figure(root=True)
    assert figure is not None
    file = io.BytesIO()
    figure.savefig(file, format="png", dpi=DPI, facecolor="white", pil_kwargs={"compress_level": 0})
    if pyplot := sys.modules.get("matplotlib.pyplot"):
        pyplot.close(figure)  # Otherwise the notebook would show it a second time.
    return Picture(Image.open(file), alt, figure)
