"""Record a figure, or a widget that draws one."""

import base64
import io
import math
import re
from functools import lru_cache
from typing import Any

import matplotlib
import numpy as np
from markupsafe import Markup
from matplotlib.figure import Figure

from pcalab.plots.picture import Picture
from pcalab.widgets.machinery.controls import MOST_POSITIONS, described, options_of, positions, value_at
from pcalab.widgets.machinery.explorer import Draggable, Explorer
from pcalab.widgets.machinery.frames import Frame, WholePainter
from pcalab_instructor.export.recording.exhibit import Control, Exhibit, filmed

MOST_QUICK_FRAMES, MOST_WHOLE_FRAMES, MOST_SLOW_FRAMES = 1500, 300, 12  # for one widget
SLIDE_DPI = 240


def files_of(figure: Figure, **options: Any) -> dict[str, str]:
    files = {}
    for suffix, metadata in (("svg", {"Date": None}), ("png", {})):
        file = io.BytesIO()
        with matplotlib.rc_context({"svg.hashsalt": "pcalab"}):
            figure.savefig(file, format=suffix, dpi=SLIDE_DPI, facecolor="white", metadata=metadata, **options)
        files[suffix] = base64.b64encode(file.getvalue()).decode()
    return files


@lru_cache(maxsize=16)
def shortened(svg: str) -> str:
    """Cut the coordinates to a hundredth of a point, which halves a page's weight."""
    return re.sub(r'(<path d=|" [xy]=)"[^"]*"', lambda found: re.sub(r"(\.\d\d)\d+|\n", r"\1", found[0]), svg)


def record_figure(picture: Picture) -> Exhibit:
    still, files = picture._repr_mimebundle_()[0]["text/html"], files_of(picture.figure)
    painter = WholePainter(picture.figure)
    frame = painter.paint(lambda: None)
    about = {**painter.size, "alt": picture.alt}
    return filmed(Exhibit("figure", still, about, files=files), lambda: for_page(frame))


def reaches_outside(figure: Figure) -> bool:
    """Whether a key, a label or a caption lies beyond the figure's edge. Jupyter adds a margin to show it."""
    figure.draw_without_rendering()
    return not all(figure.bbox_inches.contains(*corner) for corner in figure.get_tightbbox().corners())


def record_with_margins(figure: Figure, alt: str) -> Exhibit:
    """A frame ends at the figure's edge, so this figure is a plain image."""
    files = files_of(figure, bbox_inches="tight")
    width = round(100 * figure.get_tightbbox().width)
    still = Markup('<img src="data:image/png;base64,{}" alt="{}" width="{}">').format(files["png"], alt, width)
    return Exhibit("figure", still, {"alt": alt}, files=files)


def for_page(frame: Frame) -> dict[str, Any]:
    return frame.for_browser() | {"backdrop": shortened(frame.backdrop), "marks": shortened(frame.marks)}


def slider_values(slider: Any) -> list[Any]:
    if listed := positions(slider):
        return [value_at(slider, position) for position in listed]
    if not isinstance(slider.value, int | float) or not slider.has_trait("readout_format"):
        return []  # A text box, or a slider with two handles.
    count = min(MOST_POSITIONS // 10, round((slider.max - slider.min) / (slider.step or 0.01)))
    places = np.linspace(slider.min, slider.max, count + 1)
    return [value_at(slider, value) for value in (slider.base**places if slider.has_trait("base") else places)]


def control_for(name: str, widget: Any) -> Control:
    label, view = widget.description or name, widget._view_name
    if widget.has_trait("index") and isinstance(widget.index, int):
        texts, values = map(list, zip(*options_of(widget), strict=True))
        kind: Any = "slider" if "Slider" in view else "buttons" if "Buttons" in view else "menu"
        return Control(kind, name, label, texts, widget.index, values)
    if isinstance(widget.value, bool):
        return Control("switch", name, label, ["off", "on"], int(widget.value), [False, True])
    if widget.has_trait("index") or not (values := slider_values(widget)):
        return Control("menu", name, label, [described(name, widget).removeprefix(f"{label}: ")], 0, [widget.value])
    values = sorted({widget.value, *(value for value in values if not math.isclose(value, widget.value))})
    texts = [format(value, "zg" if isinstance(value, float) else "d").replace("-", "−") for value in values]
    return Control("slider", name, label, texts, values.index(widget.value), values)


def arrangements(drag: Draggable) -> Control:
    """A page cannot draw for points that are dragged anywhere, so it offers these."""
    points, step = np.array(drag.points, dtype=float), drag.step
    low, high, n = points.min(axis=0), points.max(axis=0), len(points)
    dropped, pushed, across = points.copy(), points.copy(), np.linspace(-1, 1, n)
    dropped[-1, 1] = max(low[1] - 2 * step, drag.ax.get_ylim()[0] + step)
    pushed[n // 2, 0] = drag.ax.get_xlim()[1] - step
    middle, reach = (low + high) / 2, (high - low) / 2
    presets = {
        f"number {n} straight down": dropped,
        f"number {n // 2 + 1} far to the right": pushed,
        "in a V": middle + reach * np.column_stack([across, 2 * abs(across) - 1]),
        "on a straight line": middle + reach * np.column_stack([across, across]),
    }
    values = [drag.points, *(preset.tolist() for preset in presets.values())]
    return Control("menu", "points", "Points", ["as given", *presets], 0, values)


def offered(control: Control, wanted: Any) -> Control:
    if wanted is None:
        return control
    pairs = enumerate(zip(control.texts, control.values, strict=True))
    return control.only([i for i, (text, value) in pairs if text in wanted or value in wanted])


def most_frames(widget: Explorer) -> int:
    """Go by what the widget declares about its cost. A clock would give another site on another computer."""
    if not widget.may_draw_ahead:
        return MOST_SLOW_FRAMES
    return MOST_WHOLE_FRAMES if isinstance(widget.painter, WholePainter) else MOST_QUICK_FRAMES


def record_widget(widget: Explorer, still: str) -> Exhibit:
    files = files_of(widget.painter.figure)
    controls = [control_for(name, control) for name, control in widget.controls.items()]
    controls += [arrangements(widget.drag)] if widget.drag else []
    controls = [offered(control, widget.on_page.get(control.name)) for control in controls]
    most = most_frames(widget)
    while math.prod(len(control.texts) for control in controls) > most:
        finest = max(controls, key=lambda control: len(control.texts))
        controls = [control.coarser() if control is finest else control for control in controls]
    notes = ["On this page the points cannot be dragged: choose their places under “Points”."] if widget.drag else []
    if not widget.may_draw_ahead:
        notes.append("This is a recorded run, on the computer that made this page.")
    about = {**widget.painter.size, "alt": widget.alt}
    exhibit = Exhibit("picture", still, about, controls, files=files, note=" ".join(notes), play=widget.play)
    return filmed(exhibit, lambda **values: for_page(widget.frame(**values)))
