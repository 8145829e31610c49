"""The controls, and the way numbers are printed beside a picture."""

from collections.abc import Mapping, Sequence
from typing import Any

import ipywidgets
import numpy as np
from numpy.typing import ArrayLike

WHOLE_LABEL = {"description_width": "initial"}


def slider_layout(label: str) -> dict[str, str]:
    return {"width": f"{200 + 7 * len(label)}px"}


def slider(label: str, value: float, low: float, high: float, step: float = 1) -> Any:
    look = {"description": label, "style": WHOLE_LABEL, "layout": slider_layout(label)}
    if isinstance(step, int):
        return ipywidgets.IntSlider(value, low, high, step, **look)
    digits = len(str(step).partition(".")[2])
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


def described(control: Any) -> str:
    """Say what a control is set to, in the words beside it."""
    if isinstance(control, ipywidgets.Checkbox):
        return f"{control.description}: {'on' if control.value else 'off'}"
    return f"{control.description}: {control.label if hasattr(control, 'label') else format(control.value, 'zg')}"


def grid(values: ArrayLike, digits: int = 1) -> str:
    """Print a vector on one line, or a matrix with its columns aligned."""
    cells = [[f"{value:z.{digits}f}" for value in row] for row in np.atleast_2d(values)]
    width = max(len(cell) for row in cells for cell in row) if len(cells) > 1 else 0
    return "\n".join("  ".join(cell.rjust(width) for cell in row) for row in cells)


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
