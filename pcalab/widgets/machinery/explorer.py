"""Controls above, a picture and its numbers below: a function from some settings to a frame."""

import time
import traceback
from collections.abc import Callable, Mapping, Sequence
from dataclasses import asdict, dataclass
from typing import Any

import ipywidgets
from markupsafe import Markup
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from pcalab.plots.picture import Picture, show
from pcalab.widgets.machinery.controls import described, play_button, positions, row, value_at
from pcalab.widgets.machinery.frames import BackdropPainter, Frame, WholePainter
from pcalab.widgets.machinery.shell import Shell, reference
from pcalab.widgets.machinery.stage import Stage

BATCH_SECONDS = 0.02  # A batch ends with the frame that passes this, so that a cell never waits long.
SLOWEST_AHEAD = 0.25  # seconds. Frames that take longer are drawn only on demand.


@dataclass(frozen=True)
class Draggable:
    """Points in one panel that the learner may move, by multiples of step."""

    ax: Axes
    points: list[list[float]]
    step: float = 1


@dataclass(frozen=True)
class Field:
    """Where that panel lies in the picture, in points from the top left, and its limits."""

    left: float
    top: float
    width: float
    height: float
    x: tuple[float, float]
    y: tuple[float, float]
    step: float


def field_of(drag: Draggable) -> Field:
    box, top = drag.ax.bbox, drag.ax.figure.bbox.height
    return Field(box.x0, top - box.y1, box.width, box.height, drag.ax.get_xlim(), drag.ax.get_ylim(), drag.step)


class Explorer(Shell):
    """Calls draw with each control's value. Whatever it does to the figure lasts for one frame.

    draw returns the numbers to print, by their labels. It must depend on its arguments alone, as frames are reused.
    play names a slider that gets a play button. With drag, draw also receives points.
    With ahead=False, a frame is drawn only once its setting is chosen.
    on_page lists, for any of the controls, the only values that a reading page is to offer.
    fixed_backdrop=True promises that draw only adds marks to panels whose limits are set, or sets other limits.
    The rest of the figure is then laid out and drawn once, which makes the frames quicker.
    """

    def __init__(
        self,
        figure: Figure,
        draw: Callable[..., Mapping[str, Any] | None],
        alt: str,
        *,
        play: str | None = None,
        drag: Draggable | None = None,
        ahead: bool = True,
        on_page: Mapping[str, Sequence[Any]] | None = None,
        fixed_backdrop: bool = False,
        **controls: Any,
    ) -> None:
        figure = figure.get_figure(root=True) or figure  # A panel will do for its figure.
        self.painter = BackdropPainter(figure) if fixed_backdrop else WholePainter(figure)
        self.draw, self.alt, self.controls = draw, alt, controls
        self.play, self.drag, self.may_draw_ahead, self.on_page = play, drag, ahead, on_page or {}
        self.stage = Stage(points=drag.points if drag else [])
        self.inputs = {name: (control, "value") for name, control in controls.items()}
        if drag:
            self.inputs["points"] = (self.stage, "points")
        self.on_figure: tuple[dict[str, Any], Frame] | None = None
        for number, (name, control) in enumerate(controls.items()):
            check_control(name, control)
            control.add_class(f"pcalab-input-{number}")
            if control.has_trait("options"):
                control.observe(self.start_afresh, "options")
        self.initial = self.values()

        reset = ipywidgets.Button(description="Reset", layout={"width": "auto"}).add_class("pcalab-reset")
        reset.on_click(self.reset)
        self.players = []
        if play:
            self.players.append(play_button(controls[play]).add_class(f"pcalab-input-{list(controls).index(play)}"))
        super().__init__([row(*self.players, *controls.values(), reset), self.stage], list(self.inputs.values()))
        self.stage.on_msg(self.send_frames)
        self.start_afresh()
        self.keep_newest(alt, self.let_go)

    def let_go(self) -> None:
        del self.painter, self.draw, self.drag

    def values(self) -> dict[str, Any]:
        return {name: getattr(source, trait) for name, (source, trait) in self.inputs.items()}

    def reset(self, _: Any = None) -> None:
        for player in self.players:
            player.playing = False
        for name, (source, trait) in self.inputs.items():
            setattr(source, trait, self.initial[name])

    def frame(self, **changes: Any) -> Frame:
        """Return the frame for the controls' values, with these in place of some."""
        values = self.values() | changes
        if self.on_figure and is_same(list(self.on_figure[0].values()), list(values.values())):
            return self.on_figure[1]
        try:
            frame = self.painter.paint(lambda: self.draw(**values))
        except Exception as error:  # ipywidgets would send it to a log that no learner sees.
            own = [
                step
                for step in traceback.extract_tb(error.__traceback__)
                if step.name == getattr(self.draw, "__name__", "")
            ]
            where = f" It stopped at: {own[0].line}" if own and own[0].line else ""
            frame = Frame(error=f"This setting could not be drawn ({type(error).__name__}: {error}).{where}")
        self.on_figure = values, frame
        return frame

    def frame_at(self, setting: list[Any]) -> Frame:
        """The same, for the values as the browser has them."""
        sources = [source for source, _ in self.inputs.values()]
        return self.frame(**dict(zip(self.inputs, map(value_at, sources, setting), strict=True)))

    def about(self) -> dict[str, Any]:
        """What a view needs beside the frames. It holds for one without a kernel too."""
        return {
            **self.painter.size,
            "alt": self.alt,
            "setting": self.setting(),
            "positions": [positions(source) for source, _ in self.inputs.values()],
            "field": self.drag and asdict(field_of(self.drag)),
        }

    def start_afresh(self, _: Any = None) -> None:
        players = [(player.model_id, player.value) for player in self.players]
        inputs = [reference(*each) for each in self.watched]
        self.stage.open_with(self.frame(), **self.about(), inputs=inputs, players=players, ahead=self.may_draw_ahead)

    def send_frames(self, _: Any, request: dict[str, Any], __: Any = None) -> None:
        if self.status.retired:
            return
        start, frames = time.perf_counter(), []
        for setting in request["settings"] if request["edition"] == self.stage.opening["edition"] else []:
            frames.append(self.frame_at(setting))
            if time.perf_counter() - start > BATCH_SECONDS:
                break
        new = {frame.backdrop_id: frame.backdrop for frame in frames if frame.backdrop_id not in request["backdrops"]}
        is_quick = time.perf_counter() - start < SLOWEST_AHEAD
        reply = {"frames": [frame.for_browser() for frame in frames], "backdrops": new, "is_quick": is_quick}
        self.stage.send({"id": request["id"], **reply})

    def picture_for_still(self) -> Picture | None:
        return None if self.frame().error else show(self.painter.figure, self.alt)

    def still(self, picture: Markup) -> Markup:
        frame = self.frame()
        labels = Markup().join(map(Markup("<th>{}</th>").format, frame.numbers))
        values = Markup().join(map(Markup("<td><pre>{}</pre></td>").format, frame.numbers.values()))
        setting = "; ".join(described(name, control) for name, control in self.controls.items())
        layout = Markup("<p>{}. {}</p>{}<table><tr>{}</tr><tr>{}</tr></table>")
        return layout.format(setting, frame.error, picture, labels, values)


def is_same(a: Any, b: Any) -> bool:
    """Whether two values of a control are surely the same. A menu's options may be arrays, tables or functions."""
    if type(a) is not type(b):
        return False
    if isinstance(a, list | tuple):
        return len(a) == len(b) and all(map(is_same, a, b))
    return a == b if isinstance(a, int | float | str) else a is b


def check_control(name: str, control: Any) -> None:
    is_control = isinstance(control, ipywidgets.DOMWidget) and control.has_trait("value")
    if not is_control or control.trait_metadata("value", "from_json"):
        raise TypeError(
            f"{name} must be an ipywidgets slider, menu, checkbox, set of buttons or text box, such as "
            f"ipywidgets.IntSlider(2, 1, 5), not {type(control).__name__}."
        )
