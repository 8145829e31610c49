"""Move every control through its range. Warnings are errors, and a widget puts its errors in the frame."""

import importlib
import inspect
import itertools
import pkgutil
import random
import re
import subprocess
import sys
from functools import lru_cache
from types import SimpleNamespace

import ipywidgets
import numpy as np
import pandas as pd
import pytest
from common import LESSONS, some_in_full
from matplotlib.collections import LineCollection
from widgets.fresh import in_panels, saved_as_svg, strokes

import pcalab.widgets
from pcalab import datasets
from pcalab.plots.style import panels
from pcalab.still import LIVE_WIDGET
from pcalab.widgets import start
from pcalab.widgets.machinery.explorer import Explorer
from pcalab.widgets.machinery.frames import lay_out, put_on_canvas

MODULES = [importlib.import_module(m.name) for m in pkgutil.iter_modules(pcalab.widgets.__path__, "pcalab.widgets.")]
WIDGETS = {
    f"{module.__name__.rpartition('.')[2]}.{name}": make
    for module in MODULES
    for name, make in inspect.getmembers(module, inspect.isfunction)
    if make.__module__ == module.__name__ and make.__annotations__.get("return") in (Explorer, "Explorer")
    if all(each.default is not each.empty for each in inspect.signature(make).parameters.values())
}


NO_NUMBER = re.compile(r"(?<![a-z])(nan|inf)(?![a-z])", re.IGNORECASE)


@pytest.fixture(autouse=True)
def small_race(monkeypatch):
    monkeypatch.setattr("pcalab.widgets.large_tables.IS_BROWSER", True)


def test_every_widget_of_the_lessons_is_found():
    called = {
        name for path in LESSONS for name in re.findall(r"(?<![.\w])widgets\.(\w+)\(", path.read_text(encoding="utf-8"))
    }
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
    for ax in widget.painter.figure.axes:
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
    frame = built(name).frame(**values)
    assert not frame.error
    return frame.numbers


def words_in(frame):
    return " ".join(
        [*re.findall(r">([^<]+)</t", frame.backdrop + frame.marks), *frame.numbers, *frame.numbers.values()]
    )


def assert_sound(frame, where):
    assert not frame.error, (where, frame.error)
    assert not NO_NUMBER.search(words_in(frame)), where
    assert all(map(checks_by_hand, frame.numbers.values())), frame.numbers


def move_every_control(widget):
    first, limits = widget.frame(), [ax.axis() for ax in widget.painter.figure.axes]
    for label, control in widget.controls.items():
        frames = []
        for value in settings(control):
            control.value = value
            frames.append(widget.frame_at(widget.setting()))
            assert_sound(frames[-1], (label, value))
            assert frames[-1] == widget.frame(), "the browser's value is not the control's"
            assert [ax.axis() for ax in widget.painter.figure.axes] == limits
        yield label, frames
    widget.reset()
    assert widget.frame() == first, "the data were resampled, or a frame left something behind"


@pytest.mark.parametrize("name", WIDGETS)
def test_every_control_through_its_range(name):
    for label, frames in move_every_control(WIDGETS[name]()):
        assert any(frame != frames[0] for frame in frames), f"{label} does nothing"


@pytest.mark.parametrize("name", WIDGETS)
def test_every_combination_of_extremes(name):
    widget = WIDGETS[name]()
    ends = [(values[0], values[-1]) for values in map(settings, widget.controls.values())]
    for corner in itertools.product(*ends):
        frame = widget.frame(**dict(zip(widget.controls, corner, strict=True)))
        assert_sound(frame, corner)
        assert frame.numbers and not unmarked_cut_bars(widget), corner


def made_without_an_explorer(name, monkeypatch):
    """Return the widget's figure, laid out and not yet drawn on, and its draw."""
    with monkeypatch.context() as patch:
        patch.setattr(inspect.getmodule(WIDGETS[name]), "Explorer", lambda figure, draw, *_, **__: (figure, draw))
        figure, draw = WIDGETS[name]()
    put_on_canvas(figure)
    lay_out(figure)
    return figure, draw


FIRST = ["decomposition.turn_a_line", "covariance.cloud_shape"]


@pytest.mark.parametrize("name", some_in_full([*FIRST, *sorted(WIDGETS.keys() - FIRST)], len(FIRST)))
def test_a_frame_is_what_a_fresh_figure_shows_in_any_order(name, monkeypatch):
    monkeypatch.setattr("pcalab.widgets.large_tables.time", SimpleNamespace(perf_counter=itertools.count().__next__))
    widget, rng = WIDGETS[name](), random.Random(0)
    chosen = [{label: rng.choice(settings(each)) for label, each in widget.controls.items()} for _ in range(2)]
    if widget.drag:
        chosen[0]["points"] = [[-1, -3], [35, 29], [35, 28], [-1, -2], [0, -3]]
    fresh = []
    for values in chosen:
        figure, draw = made_without_an_explorer(name, monkeypatch)
        fresh.append((draw(**widget.values() | values), strokes(saved_as_svg(figure))))
    for place in (0, 1, 0):
        frame = widget.frame(**chosen[place])
        numbers, expected = fresh[place]
        shown = strokes(frame.backdrop + frame.marks)
        assert frame.numbers == numbers
        assert sorted(shown) == sorted(expected)
        assert in_panels(shown) == in_panels(expected), "a mark lies on the wrong side of another"
        widget.still_output()


@pytest.mark.parametrize("label", ["nan°", "−nan", "inf%", "(NaN)"])
def test_a_label_that_is_no_number_is_seen(label):
    figure, (ax,) = panels(2)
    with pytest.raises(AssertionError):
        assert_sound(Explorer(figure, lambda: ax.text(0.5, 0.5, label), "alt").frame(), label)


def own_table(n, p, unit):
    values = np.random.default_rng([n, p]).gamma(4, size=(n, p)) @ np.triu(np.ones((p, p))) * unit
    return pd.DataFrame(values, columns=[f"<b>${j}$ & own" for j in range(p)])


SMALL = ["centering.balance", "covariance.rectangles", "twws.rounds"]
PLANAR = ["decomposition.turn_a_line", "decomposition.stretch", "projection.turning_cloud", "twws.second_axis"]
PLANAR += ["biplots.scalings"]
GROUPED = ["projection.dimensions", "scaling.penguin_units", "biplots.rodents"]
WIDE = [
    "scaling.programs",
    "gaps.hiding",
    "spectra.calibration",
    "spectra.spoil",
    "relatives.desert_maps",
    "reconstruction.denoise",
    "reconstruction.digit",
    "reconstruction.photograph",
]
OWN = [(name, 7, 2) for name in SMALL + PLANAR] + [(name, 60, 2) for name in PLANAR]
OWN += [(name, 40, 9) for name in GROUPED + WIDE]


@pytest.mark.parametrize("unit", some_in_full([1e-3, 1e4], 1))
@pytest.mark.parametrize(("name", "n", "p"), OWN)
def test_a_widget_shows_any_table_that_suits_it(name, n, p, unit):
    widget = WIDGETS[name](own_table(n, p, unit))
    for _, frames in move_every_control(widget):
        assert not re.search("dais|clover|quadrat|penguin|wine", words_in(frames[-1]) + widget.alt, re.IGNORECASE)
        assert "<b>" not in frames[-1].backdrop + frames[-1].marks
        for ax in widget.painter.figure.axes[:1] if name in SMALL + PLANAR + GROUPED else []:
            for line in (line for line in ax.lines if line.get_marker() == "o" and len(line.get_xydata())):
                assert ax.bbox.padded(1).count_contains(ax.transData.transform(line.get_xydata())) == len(
                    line.get_xdata()
                )


TAKE_A_TABLE = [name for name, make in WIDGETS.items() if inspect.signature(make).parameters]


@pytest.mark.parametrize(
    "case", some_in_full([("centering.balance", pd.DataFrame), *((name, np.array) for name in sorted(TAKE_A_TABLE))], 3)
)
def test_a_widget_keeps_its_data_when_a_later_cell_changes_them(case):
    name, kind = case
    X = np.array(own_table(*((7, 2) if name in SMALL + PLANAR else (20, 9)), 1))
    if name == "gaps.refilling":
        X[3, 1] = np.nan
    table = kind(X)
    others = {"groups": np.repeat(["a", "b"], 10), "new": X[0].copy()}
    others = {key: each for key, each in others.items() if key in inspect.signature(WIDGETS[name]).parameters}
    widget = WIDGETS[name](table, **others)
    before = widget.frame()
    getattr(table, "iloc", table)[:, 0] *= 3
    for each in others.values():
        each[:5] = each[-1]
    widget.on_figure = None
    assert widget.frame() == before and not before.error


@pytest.mark.parametrize("dataset", some_in_full(["portal", "wine", "tecator", "digits", "penguins"], 1))
@pytest.mark.parametrize("name", [*GROUPED, "scaling.programs"])
def test_the_bundled_tables_suit_the_widgets_of_real_data(name, dataset):
    assert list(move_every_control(WIDGETS[name](getattr(datasets, dataset)())))


@pytest.mark.parametrize(
    ("name", "arguments", "words"),
    [
        ("decomposition.turn_a_line", [own_table(30, 4, 1)], r"2 variables .* has 30 and 4.*table.iloc\[:, :2\]"),
        ("covariance.rectangles", [np.ones((40, 2))], r"3 to 12 samples .*table\[:12, :\]"),
        ("projection.dimensions", [own_table(30, 4, 1), "abc"], "one value for each of the 30"),
        ("projection.dimensions", [own_table(30, 4, 1), list(map(str, range(30)))], "room for 12 groups"),
        ("projection.dimensions", [own_table(30, 4, 1).assign(site="north")], "column 'site' is text"),
        ("biplots.rodents", [-own_table(30, 4, 1)], "is negative"),
        ("reconstruction.digit", [own_table(30, 5, 1)], "a square image"),
        ("covariance.rectangles", [own_table(8, 2, [1, 200])], "standardize them"),
        ("centering.balance", [own_table(8, 2, [1, 200])], "on one scale"),
        ("gaps.refilling", [own_table(6, 3, 1)], "exactly one gap"),
    ],
)
def test_a_table_that_does_not_suit_is_told_what_is_needed(name, arguments, words):
    with pytest.raises(ValueError, match=words):
        WIDGETS[name](*arguments)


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


@pytest.mark.full
def test_fifty_reruns_add_under_fifty_megabytes():
    added = [float(line) for line in subprocess.check_output([sys.executable, "-c", RERUNS]).split()]
    assert len(added) == 2 and max(added) < 50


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
        ("covariance.repeated_sampling", {"ddof": 0}, "Average of very many surveys", "80.0"),
        ("covariance.repeated_sampling", {"ddof": 0, "own_mean": False}, "Average of very many surveys", "100.0"),
        ("decomposition.turn_a_line", {"angle": 37}, "Variance along", "125.00"),
        ("decomposition.turn_a_line", {"angle": 127, "ddof": 0}, "Variance along", "20.00"),
        ("decomposition.stretch", {"angle": 37}, "Length of Cu", "125"),
        ("centering.moving_cloud", {"up": -4}, "Direction from (0, 0) to the mean", "330°"),
        ("biplots.close_arrows", {"correlation": 0}, "Share of PC1 and PC2 together", "87.5%"),
        ("decomposition.shares", {"correlation": 0}, "Eigenvalues L", "12.00  8.00"),
        ("decomposition.shares", {"correlation": 1, "ddof": 0}, "Eigenvalues L", "19.00  0.00"),
        ("projection.turning_cloud", {"percent": 100}, "Their covariance matrix", "125.0    0.0\n  0.0   25.0"),
        ("projection.turning_cloud", {"percent": 100}, "Direction of the daisy arrow", "0.80  -0.60"),
        ("projection.regression", {"correlation": 0.5, "given": 1}, "Slope", "1.00\nregression  2.00"),
        ("twws.rounds", {"number": 8}, "Eigenvalue estimate", "125.00"),
        ("twws.rounds", {"number": 8, "start": (0.5, -0.5, 0, -0.5, 0.5)}, "Eigenvalue estimate", "= 25.00"),
        ("twws.gap", {"ratio": 0.95}, "Rounds", "not converged"),
        ("twws.second_axis", {"when": "at the start only", "number": 10}, "Eigenvalue estimate", "25.00"),
        ("twws.second_axis", {"when": "at the start only", "number": 25}, "Eigenvalue estimate", "125.00"),
        ("twws.second_axis", {"number": 25}, "Angle to axis 1", "90.0°"),
        ("scaling.penguin_units", {"unit": 1000}, "Its weight on PC1", "0.05"),
        ("scaling.wine_units", {"unit": 1000}, "Share of PC1", "90.9%"),
        ("scaling.empty_channels", {"empty": 200}, "Correlation of PC1 with the true amount", "1.00"),
        ("scaling.empty_channels", {"empty": 100, "scale": True}, "Correlation of PC1 with the true amount", "0.20"),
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
        ("biplots.rodents", {"hellinger": True}, "Part of the total variance from DM", "20%"),
        ("biplots.close_arrows", {"correlation": 0}, "Length of A in the left panel", "0.71"),
        ("biplots.horseshoe", {"length": 8}, "Shares of PC1 and PC2", "and 30%"),
        ("how_many.pure_noise", {}, "Eigenvalues above 1", "5 of 12"),
        ("how_many.planted_axes", {"level": 3}, "Parallel analysis", "3"),
        ("how_many.planted_axes", {"level": 3}, "Kaiser", "6"),
        ("how_many.planted_axes", {"planted": 5}, "Parallel analysis", "4"),
        ("how_many.two_groups", {"gap": 6}, "The groups differ on", "PC1"),
        ("how_many.wobble", {"n": 200}, "95% of the angles are below", "4°"),
        ("reconstruction.photograph", {"k": 256}, "Compared with the 262,144 pixels", "100.2%"),
        ("reconstruction.digit", {"k": 10}, "Share of the kept axes", "74%"),
        ("reconstruction.denoise", {"k": 4}, "Typical error", "27%"),
        ("reconstruction.denoise", {"level": 0.3}, "Best k", "2"),
        ("relatives.three_maps", {"length": 8}, "PCoA: steps uphill that go right", "10 of 14"),
        ("relatives.three_maps", {"length": 8}, "PCA: steps uphill that go right", "10 of 14"),
        ("relatives.three_maps", {"is_uneven": True}, "CA: steps uphill that go right", "14 of 14"),
        *(
            ("relatives.desert_maps", {"method": method}, "Correlation with the distances on the Hellinger map", r)
            for method, r in [("CA", "0.96"), ("PCoA", "0.96"), ("PCA", "0.64")]
        ),
        ("spectra.scatter", {"lift": 0.5}, "Distance as measured", "1.60"),
        ("spectra.scatter", {"lift": 1.5, "stretch": 1.5}, "Distance after SNV", "3.99"),
        ("spectra.scatter", {"tilt": 0.3}, "Distance after SNV", "1.54"),
        ("spectra.spoil", {}, "Q", "(limit 0.0774)"),
        *(
            ("spectra.spoil", {"fault": fault, "amount": amount}, "Verdict", verdict)
            for fault, amount, verdict in [
                ("a higher baseline", 100, "passes"),
                ("an electrical spike", 45, "passes"),
                ("an electrical spike", 50, "by Q"),
                ("far more of PC2", 20, "passes"),
                ("far more of PC2", 25, "by T²"),
                ("a shift of the wavelengths", 20, "passes"),
                ("a shift of the wavelengths", 25, "by Q"),
                ("a shift of the wavelengths", 60, "by Q"),
                ("a shift of the wavelengths", 65, "T² and Q"),
            ]
        ),
        ("large_tables.costs", {"p": 100_000}, "Extra memory: eigenanalysis", "160 GB"),
        ("large_tables.costs", {"k": 5, "ratio": 0.95}, "Multiplications: TWWS ÷ eigenanalysis", "1.38"),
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
    assert [each["Refilling"] == "converged" for each in found] == [True, True, True, False]


def test_in_colab_a_widget_names_the_manager_that_can_show_it(monkeypatch):
    installed = SimpleNamespace(_installed_url="manager.js")
    colab = SimpleNamespace(enable_custom_widget_manager=lambda: None, _widgets=installed)
    monkeypatch.setitem(sys.modules, "google.colab.output", colab)
    data, metadata = start.shadow()._repr_mimebundle_()
    assert LIVE_WIDGET in data and metadata[LIVE_WIDGET]["colab"] == {"custom_widget_manager": {"url": "manager.js"}}
