"""Move every control through its range. Warnings are errors, and a widget shows its errors in view.error."""

import importlib
import inspect
import itertools
import pkgutil
import re
import subprocess
import sys
from functools import lru_cache, partial

import ipywidgets
import numpy as np
import pytest
from common import LESSONS
from matplotlib.collections import LineCollection

import pcalab.widgets
from pcalab.plots.style import panels
from pcalab.widgets.machinery.controls import slider
from pcalab.widgets.machinery.explorer import Explorer

MODULES = [importlib.import_module(m.name) for m in pkgutil.iter_modules(pcalab.widgets.__path__, "pcalab.widgets.")]
WIDGETS = {
    f"{module.__name__.rpartition('.')[2]}.{name}": make
    for module in MODULES
    for name, make in inspect.getmembers(module, inspect.isfunction)
    if make.__module__ == module.__name__ and make.__annotations__.get("return") in (Explorer, "Explorer")
    if not inspect.signature(make).parameters
}


@pytest.fixture(autouse=True)
def small_race(monkeypatch):
    monkeypatch.setattr("pcalab.widgets.large_tables.IS_BROWSER", True)


def test_every_widget_of_the_lessons_is_found():
    called = {name for path in LESSONS for name in re.findall(r"widgets\.(\w+)\(\)", path.read_text(encoding="utf-8"))}
    assert called - {"workbench"} == {name.partition(".")[2] for name in WIDGETS}


def settings(control):
    if isinstance(control, ipywidgets.Checkbox):
        return [False, True]
    if hasattr(control, "options"):
        return list(control.options.values() if isinstance(control.options, dict) else control.options)
    count = round((control.max - control.min) / control.step)
    return [control.min + control.step * int(i) for i in np.unique(np.linspace(0, count, 9).round())]


def checks_by_hand(line):
    """Whether a line of arithmetic gives the result shown: exactly for =, and to its last digit for ≈."""
    match = re.fullmatch(r"([-\d.,]+(?: [+×÷] [-\d.,]+)+) ([=≈]) ([-\d.,]+)", line)
    if not match:
        return True
    left, sign, right = (part.replace(",", "").replace("×", "*").replace("÷", "/") for part in match.groups())
    slack = 0.5 * 10 ** -len(right.partition(".")[2]) if sign == "≈" else 0
    return abs(eval(left) - float(right)) <= slack + 1e-9


def unmarked_cut_bars(widget):
    """Return the ends of bars that leave their panel with no arrowhead there."""
    found = []
    for ax in widget.canvas.figure.axes:
        ends = [(bar.get_center()[0], bar.get_y() + bar.get_height()) for bars in ax.containers for bar in bars]
        for lines in ax.collections:
            if isinstance(lines, LineCollection) and lines.get_linewidth()[0] > 5:
                ends += [tuple(segment[1]) for segment in lines.get_segments()]
        heads = [line.get_xydata()[0, 0] for line in ax.lines if line.get_marker() in "^v" and len(line.get_xydata())]
        (left, right), (low, high) = sorted(ax.get_xlim()), sorted(ax.get_ylim())
        found += [
            (x, y) for x, y in ends if not (left <= x <= right and low <= y <= high or np.isclose(heads, x).any())
        ]
    return found


@lru_cache(maxsize=1)
def built(name):
    return WIDGETS[name]()


def numbers(name, /, **values):
    widget = built(name)
    widget.reset()
    for control, value in values.items():
        setattr(*widget.inputs[control], value)
    assert not widget.view.error and not widget.status.retired
    return dict(widget.view.numbers)


@pytest.mark.parametrize("name", WIDGETS)
def test_every_control_through_its_range(name):
    widget = WIDGETS[name]()
    first, limits = widget.view.jpeg, [ax.axis() for ax in widget.canvas.figure.axes]
    for label, control in widget.controls.items():
        seen = set()
        for value in settings(control):
            control.value = value
            assert not widget.view.error, (label, value)
            assert "nan" not in str(widget.view.numbers).lower().split()
            assert [ax.axis() for ax in widget.canvas.figure.axes] == limits
            assert all(checks_by_hand(line) for _, line in widget.view.numbers), widget.view.numbers
            seen.add((widget.view.jpeg, str(widget.view.numbers)))
        assert len(seen) > 1, f"{label} does nothing"
    widget.reset()
    assert widget.view.jpeg == first, "the data were resampled, or a frame left something behind"


@pytest.mark.parametrize("name", WIDGETS)
def test_every_combination_of_extremes(name):
    widget = WIDGETS[name]()
    ends = [(values[0], values[-1]) for values in map(settings, widget.controls.values())]
    for corner in itertools.product(*ends):
        values = widget.values() | dict(zip(widget.controls, corner, strict=True))
        shown = widget.canvas.paint(partial(widget.draw, **values))[1]
        assert not unmarked_cut_bars(widget), corner
        assert shown
        for line in shown.values():
            assert checks_by_hand(line), line
        assert "nan" not in " ".join(shown.values()).lower().split(), corner


@pytest.mark.parametrize(
    ("line", "is_right"), [("500.0 ÷ 4 = 124.99", False), ("9 × 0.2 + 1 ≈ 2.7", False), ("1.0 ÷ 4 ≈ 0.2", True)]
)
def test_the_check_by_hand_can_fail(line, is_right):
    assert checks_by_hand(line) == is_right


RERUNS = """
import gc, psutil
from pcalab.widgets import covariance, your_data
for make, reruns in ((covariance.repeated_sampling, 50), (your_data.workbench, 5)):
    make()._repr_mimebundle_()
    gc.freeze()
    before = psutil.Process().memory_info().rss
    for _ in range(reruns):
        make()._repr_mimebundle_()
    print((psutil.Process().memory_info().rss - before) / 1e6)
"""


def test_fifty_reruns_add_under_fifty_megabytes():
    added = [float(line) for line in subprocess.check_output([sys.executable, "-c", RERUNS]).split()]
    assert len(added) == 2 and max(added) < 50


def test_a_retired_widget_says_so_and_the_newest_still_draw():
    oldest, *newest = (WIDGETS["start.shadow"]() for _ in range(4))
    for widget in (oldest, *newest):
        widget.controls["angle"].value = 90
        assert widget.status.retired == (widget is oldest) == (widget.status.drawn_for != [90])


def test_an_error_is_shown_and_then_cleared():
    widget = Explorer(panels(2)[0], lambda x: {"<b>": f"{1 / x}"}, "alt", x=slider("x", 1, 0, 2))
    widget.controls["x"].value = 0
    assert "ZeroDivisionError" in widget.view.error
    widget.controls["x"].value = 2
    assert not widget.view.error
    still = widget._repr_mimebundle_()[0]
    assert "&lt;b&gt;" in still["text/html"]
    assert still["image/png"].startswith("iVBOR")


@pytest.mark.parametrize(
    ("name", "values", "label", "expected"),
    [
        ("start.shadow", {"angle": 55}, "Weighted sum (the shadow)", "15.8"),
        ("centering.balance", {"subtract": 0}, "Sum of their squares", "2356"),
        ("centering.moving_cloud", {"centered": False}, "Direction of the first axis", "48°"),
        ("centering.moving_cloud", {"centered": False, "up": -4}, "Direction of the first axis", "150°"),
        (
            "covariance.rectangles",
            {"points": [[5, 5], [19, 3], [20, 10], [27, 9], [29, 1]]},
            "Sum of areas ÷ divisor",
            "-1.5",
        ),
        ("covariance.rectangles", {"points": [[5, 5]] * 5}, "Trace", "0.0"),
        ("covariance.cloud_shape", {"outlier": 10}, "Correlation of these points", "-0.2"),
        ("covariance.repeated_sampling", {"ddof": 0}, "Average in the long run", "80.0"),
        ("covariance.repeated_sampling", {"ddof": 0, "own_mean": False}, "Average in the long run", "100.0"),
        ("decomposition.turn_a_line", {"angle": 37}, "Variance along", "125.00"),
        ("decomposition.turn_a_line", {"angle": 127, "ddof": 0}, "Variance along", "20.00"),
        ("decomposition.stretch", {"angle": 37}, "Length of Cu", "125"),
        ("decomposition.shares", {"correlation": 0}, "Eigenvalues L", "12.00  8.00"),
        ("decomposition.shares", {"correlation": 1, "ddof": 0}, "Eigenvalues L", "19.00  0.00"),
        ("projection.turning_cloud", {"percent": 100}, "Their covariance matrix", "125.0    0.0\n  0.0   25.0"),
        ("projection.turning_cloud", {"percent": 100}, "Direction of the daisy axis", "0.80  -0.60"),
        ("projection.regression", {"correlation": 0.5, "given": 1}, "Slope", "1.00\nregression  2.00"),
        ("twws.rounds", {"number": 8}, "Eigenvalue estimate", "125.00"),
        ("twws.rounds", {"number": 8, "start": (0.5, -0.5, 0, -0.5, 0.5)}, "Eigenvalue estimate", "= 25.00"),
        ("twws.gap", {"ratio": 0.95}, "Rounds", "not converged"),
        ("twws.second_axis", {"when": "at the start only", "number": 10}, "Eigenvalue estimate", "25.00"),
        ("twws.second_axis", {"when": "at the start only", "number": 25}, "Eigenvalue estimate", "125.00"),
        ("twws.second_axis", {"number": 25}, "Angle to axis 1", "90.0°"),
        ("scaling.penguin_units", {"unit": 1000}, "Its weight on PC1", "0.05"),
        ("scaling.wine_units", {"unit": 1000}, "Share of PC1", "90.9%"),
        ("scaling.empty_channels", {"empty": 200}, "Correlation of PC1 with the truth", "1.00"),
        ("scaling.empty_channels", {"empty": 100, "scale": True}, "Correlation of PC1 with the truth", "0.20"),
        *(
            ("scaling.programs", {"program": program, "scale": scale}, "First three eigenvalues", value)
            for program, raw, standardized in [
                ("prcomp", "99201.79", "4.705850"),
                ("princomp", "98644.48", "4.705850"),
                ("vegan", "99201.79", "4.705850"),
                ("ade4", "98644.48", "4.705850"),
                ("FactoMineR", "98644.48", "4.705850"),
                ("scikit-learn", "99201.79", "4.732437"),
            ]
            for scale, value in [(False, raw), (True, standardized)]
        ),
        ("biplots.scalings", {"percent": 100}, "Angle between the arrows", "49°"),
        ("biplots.rodents", {"hellinger": True}, "DM's part of the total variance", "20%"),
        ("biplots.close_arrows", {"correlation": 0}, "Length of each there", "0.71"),
        ("biplots.horseshoe", {"length": 8}, "Shares", "and 30%"),
        ("how_many.pure_noise", {}, "Eigenvalues above 1", "5 of 12"),
        ("how_many.planted_axes", {"level": 3}, "Parallel analysis", "3"),
        ("how_many.planted_axes", {"level": 3}, "Kaiser", "6"),
        ("how_many.planted_axes", {"planted": 5}, "Parallel analysis", "4"),
        ("how_many.two_groups", {"gap": 6}, "The groups differ on", "PC1"),
        ("how_many.wobble", {"n": 200}, "95% of their axes lie within", "4°"),
        ("reconstruction.photograph", {"k": 256}, "Of the original 262,144", "100.2%"),
        ("reconstruction.digit", {"k": 10}, "Variance kept, over all images", "74%"),
        ("reconstruction.denoise", {"k": 4}, "Error left", "27%"),
        ("reconstruction.denoise", {"level": 0.3}, "Best k", "2"),
        ("large_tables.costs", {"p": 100_000}, "Memory: SVD, eigenanalysis, TWWS", "160 GB,  2 MB"),
        ("large_tables.costs", {"k": 5, "ratio": 0.95}, "Work: eigenanalysis ÷ TWWS", "0.72"),
        ("large_tables.keeping_rounds", {"ratio": 0.99}, "Rounds to 1e-8, Lanczos", "57"),
    ],
)
def test_widgets_show_what_the_explanations_say(name, values, label, expected):
    assert expected in numbers(name, **values)[label]


def test_what_lesson_13_says_of_its_widgets():
    shares = [float(numbers("gaps.refilling", number=number)["Share of PC1"][:-1]) for number in range(0, 21, 2)]
    assert shares == sorted(shares) and shares[-1] == 100
    assert numbers("gaps.hiding")["Complete rows"] == "42 of 178"
    settings_of = [{}, {"name": "spectra"}, {"name": "penguins"}, {"name": "penguins", "shrink": False}]
    found = [numbers("gaps.hiding", **setting) for setting in settings_of]
    assert [each["Error of refilling"] for each in found] == ["0.81", "0.06", "0.82", "1.39"]
    assert [each["Refilling"] == "settled" for each in found] == [True, True, True, False]
