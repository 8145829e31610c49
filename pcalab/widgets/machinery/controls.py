"""The controls, and the way numbers are printed beside a picture."""

from collections.abc import Mapping, Sequence
from typing import Any

import ipywidgets
import numpy as np
from numpy.typing import ArrayLike

MOST_POSITIONS = 2000
MOST_PRINTED = 8
WHOLE_LABEL = {"description_width": "initial"}


def slider_layout(label: str) -> dict[str, str]:
    return {"width": f"{200 + 7 * len(label)}px"}


def slider(label: str, value: float, low: float, high: float, step: float = 1) -> Any:
    look = {"description": label, "style": WHOLE_LABEL, "layout": slider_layout(label)}
    if step % 1 == 0:
        return ipywidgets.IntSlider(round(value), round(low), round(high), int(step), **look)
    digits = len(np.format_float_positional(step).partition(".")[2])
    return ipywidgets.FloatSlider(value, min=low, max=high, step=step, readout_format=f".{digits}f", **look)


def ladder(label: str, value: Any, rungs: Sequence[Any] | Mapping[str, Any]) -> Any:
    """A slider over unevenly spaced values."""
    return ipywidgets.SelectionSlider(
        options=rungs, value=value, description=label, style=WHOLE_LABEL, layout=slider_layout(label + "   ")
    )


def choice(label: str, options: Sequence[Any] | Mapping[str, Any]) -> Any:
    style = {**WHOLE_LABEL, "button_width": "auto"}
    return ipywidgets.ToggleButtons(options=options, description=label, style=style, layout={"width": "auto"})


def menu(label: str, options: Sequence[Any] | Mapping[str, Any]) -> Any:
    return ipywidgets.Dropdown(options=options, description=label, style=WHOLE_LABEL, layout={"width": "auto"})


def row(*controls: Any) -> Any:
    """Set controls side by side, wrapping where the window is narrow."""
    return ipywidgets.Box(controls).add_class("pcalab-controls")


def switch(label: str, value: bool = False) -> Any:
    return ipywidgets.Checkbox(value, description=label, indent=False, layout={"width": "auto"})


def divisor_choice() -> Any:
    """Chooses ddof."""
    return choice("Divisor", {"n − 1": 1, "n": 0})


def play_button(slider: Any) -> Any:
    interval = max(60, 8000 * slider.step // (slider.max - slider.min))
    button = ipywidgets.Play(slider.value, min=slider.min, max=slider.max, step=slider.step, interval=interval)
    ipywidgets.jslink((button, "value"), (slider, "value"))
    return button


def options_of(control: Any) -> list[tuple[str, Any]]:
    """Return the label and the value of each choice, in whichever of ipywidgets' forms they were given."""
    options = list(control.options.items() if isinstance(control.options, Mapping) else control.options)
    if all(isinstance(option, list | tuple) and len(option) == 2 for option in options):
        return [(str(label), value) for label, value in options]
    return [(str(option), option) for option in options]


def positions(control: Any) -> list[Any] | None:
    """Return all that a control can be set to, as the browser has it, or None if that cannot be listed."""
    if control.has_trait("index"):
        return list(range(len(control.options))) if isinstance(control.index, int | None) else None
    if isinstance(value := getattr(control, "value", None), bool):
        return [False, True]
    is_even = all(getattr(control, name, None) is not None for name in ("min", "max", "step"))
    if not (is_even and control.step and isinstance(value, int | float)) or control.has_trait("base"):
        return None
    count = int((control.max - control.min) / control.step + 1e-9) + 1
    digits = 9 - int(np.log10(control.step))
    return [round(control.min + i * control.step, digits) for i in range(count)] if count <= MOST_POSITIONS else None


def value_at(control: Any, position: Any) -> Any:
    """Return the control's value in Python, from that in the browser."""
    if control.has_trait("index") and position is not None:
        values = [value for _, value in options_of(control)]
        return values[position] if isinstance(position, int) else tuple(values[i] for i in position)
    kind = type(getattr(control, "value", None))
    return kind(position) if kind in (int, float, tuple) else position


def described(name: str, control: Any) -> str:
    """Say what a control is set to, in the words beside it."""
    value = control.value
    if hasattr(control, "options") and isinstance(control.index, int):
        value = control.get_state()["_options_labels"][control.index]  # `label` is empty until a slider is moved.
    if isinstance(value, bool):
        value = "on" if value else "off"
    return f"{control.description or name}: {format(value, 'zg') if isinstance(value, float) else value}"


def grid(values: ArrayLike, digits: int = 1) -> str:
    """Print a vector on one line, or a matrix with its columns aligned."""
    table = np.atleast_2d(values)
    cells = [[f"{value:z.{digits}f}" for value in row[:MOST_PRINTED]] for row in table[:MOST_PRINTED]]
    ending = " …" if max(table.shape) > MOST_PRINTED else ""
    width = max(len(cell) for row in cells for cell in row) if len(cells) > 1 else 0
    return "\n".join("  ".join(cell.rjust(width) for cell in row) for row in cells) + ending


def division(total: float, divisor: int, digits: int) -> str:
    """Write out a division so that it checks by hand at the digits shown."""
    shown = round(float(total), digits)
    quotient = round(shown / divisor, digits)
    sign = "=" if np.isclose(quotient * divisor, shown, rtol=0, atol=1e-9) else "≈"
    return f"{shown:z.{digits}f} ÷ {divisor} {sign} {quotient:z.{digits}f}"


def bearing(direction: ArrayLike) -> float:
    """Return a line's angle from the horizontal, from 0 up to 180 degrees."""
    x, y = np.asarray(direction)
    return float(np.degrees(np.arctan2(y, x)).round(6) % 180)


def angle_between(a: ArrayLike, b: ArrayLike) -> float:
    """Return the angle between two lines, from 0 to 90 degrees."""
    difference = abs(bearing(a) - bearing(b))
    return min(difference, 180 - difference)
