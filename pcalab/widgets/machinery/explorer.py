"""The one mechanism behind every widget: controls above, a picture and its numbers below."""

import io
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import anywidget
import ipywidgets
import traitlets
from markupsafe import Markup
from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.figure import Figure
from PIL import Image

from pcalab.plots.picture import DPI, Picture
from pcalab.still import STILL
from pcalab.widgets.machinery.controls import described, row
from pcalab.widgets.machinery.status import Status, keep_newest

Numbers = dict[str, str]


class Stage(anywidget.AnyWidget):
    _esm = Path(__file__).with_name("view.js").read_text(encoding="utf-8")
    jpeg = traitlets.Bytes().tag(sync=True)
    alt = traitlets.Unicode().tag(sync=True)
    width = traitlets.Int().tag(sync=True)
    error = traitlets.Unicode().tag(sync=True)
    numbers: Any = traitlets.List().tag(sync=True)
    points: Any = traitlets.List().tag(sync=True)
    field: Any = traitlets.Dict().tag(sync=True)


@dataclass(frozen=True)
class Draggable:
    """Points in one panel that the learner may move, in whole units."""

    ax: Axes
    points: list[list[float]]


class Canvas:
    """Redraws only what moves. Ticks and labels cost most of a frame, so they are drawn once and reused."""

    def __init__(self, figure: Figure) -> None:
        figure.set_dpi(DPI)
        self.figure, self.agg = figure, FigureCanvasAgg(figure)
        self.agg.draw()
        figure.set_layout_engine("none")  # The panels stay where they are from now on.
        self.fixed = set(self.artists())
        self.backdrop, self.backdrop_of = self.agg.copy_from_bbox(figure.bbox), self.frames()

    def artists(self) -> list[Artist]:
        return [artist for ax in self.figure.axes for artist in ax.get_children()]

    def frames(self) -> list[Any]:
        return [(ax.axis(), ax.get_xlabel(), ax.get_ylabel(), ax.get_title("left")) for ax in self.figure.axes]

    def paint(self, draw: Callable[[], Numbers]) -> tuple[Image.Image, Numbers]:
        for artist in set(self.artists()) - self.fixed:
            artist.remove()
        for ax in self.figure.axes:
            ax.containers.clear()
        numbers = draw()
        moving = sorted((a for a in self.artists() if a not in self.fixed), key=Artist.get_zorder)
        if self.frames() != self.backdrop_of:
            for artist in moving:
                artist.set_animated(True)  # Keeps it out of the backdrop.
            self.agg.draw()
            self.backdrop, self.backdrop_of = self.agg.copy_from_bbox(self.figure.bbox), self.frames()
        self.agg.restore_region(self.backdrop)
        for artist in moving:
            self.figure.draw_artist(artist)
        return Image.frombuffer("RGBA", self.agg.get_width_height(), self.agg.buffer_rgba()).convert("RGB"), numbers


class Explorer(ipywidgets.VBox):
    """Calls draw with each control's value whenever one changes.

    Whatever draw adds to the figure lasts for one frame, and it returns the numbers to print.
    play names a slider that gets a play button. With drag, draw also receives points.
    still is the setting that the lesson's explanation discusses, which the reading pages show.
    """

    def __init__(
        self,
        figure: Figure,
        draw: Callable[..., Numbers],
        alt: str,
        *,
        play: str | None = None,
        drag: Draggable | None = None,
        still: Mapping[str, Any] | None = None,
        **controls: Any,
    ) -> None:
        self.canvas, self.draw, self.controls, self.still = Canvas(figure), draw, controls, still or {}
        self.view = Stage(alt=alt, width=round(100 * figure.get_figwidth()))
        self.inputs = {name: (control, "value") for name, control in controls.items()}
        if drag:
            box = drag.ax.get_position()
            place = {"left": box.x0, "top": 1 - box.y1, "width": box.width, "height": box.height}
            self.view.field = {**place, "x": drag.ax.get_xlim(), "y": drag.ax.get_ylim()}
            self.view.points = drag.points
            self.inputs["points"] = (self.view, "points")
        self.initial = self.values()
        self.image = Image.new("RGB", self.canvas.agg.get_width_height(), "white")
        for source, trait in self.inputs.values():
            source.observe(self.refresh, trait)

        reset = ipywidgets.Button(description="Reset", layout={"width": "auto"}).add_class("pcalab-reset")
        reset.on_click(self.reset)
        self.players = [play_button(controls[play])] if play else []
        self.status = Status(list(self.inputs.values()), self.players)
        super().__init__([row(*self.players, *controls.values(), reset), self.status, self.view])
        self.add_class("pcalab-widget")
        self.refresh()
        keep_newest(alt, self.retire)

    def retire(self) -> None:
        """Let go of the figure and its data."""
        self.status.retired = True
        del self.canvas, self.draw
        self.image = Image.new("RGB", (1, 1))

    def values(self) -> dict[str, Any]:
        return {name: getattr(source, trait) for name, (source, trait) in self.inputs.items()}

    def reset(self, _: Any = None) -> None:
        for player in self.players:
            player.playing = False
        for name, (source, trait) in self.inputs.items():
            setattr(source, trait, self.initial[name])

    def refresh(self, _: Any = None) -> None:
        if not self.status.retired:
            self.paint()
            self.status.mark_current()

    def paint(self) -> None:
        try:
            self.image, numbers = self.canvas.paint(lambda: self.draw(**self.values()))
        except Exception as error:  # ipywidgets would send it to a log that no learner sees.
            self.view.error = f"This setting could not be drawn ({type(error).__name__}: {error}). Try Reset."
            return
        file = io.BytesIO()
        self.image.save(file, "jpeg", quality=93, subsampling=0)  # Several times quicker to encode than PNG.
        with self.view.hold_sync():
            self.view.jpeg, self.view.numbers, self.view.error = file.getvalue(), list(numbers.items()), ""

    def _repr_mimebundle_(self, **options: Any) -> tuple[dict[str, Any], dict[str, Any]]:
        """Send a still picture along with the live widget, for readers without a kernel."""
        data, metadata = Picture(self.image, self.view.alt)._repr_mimebundle_()
        labels = Markup().join(Markup("<th>{}</th>").format(label) for label, _ in self.view.numbers)
        values = Markup().join(Markup("<td><pre>{}</pre></td>").format(value) for _, value in self.view.numbers)
        setting = "; ".join(map(described, self.controls.values()))
        still = Markup("<p><em>{}</em> {}. {}</p>{}<table><tr>{}</tr><tr>{}</tr></table>")
        data["text/html"] = still.format(STILL, setting, self.view.error, data["text/html"], labels, values)
        return {**super()._repr_mimebundle_(**options), **data}, metadata


def play_button(slider: Any) -> Any:
    interval = max(60, 8000 * slider.step // (slider.max - slider.min))
    button = ipywidgets.Play(slider.value, min=slider.min, max=slider.max, step=slider.step, interval=interval)
    ipywidgets.jslink((button, "value"), (slider, "value"))
    return button
