"""What a frame shows is true. Its SVG is read back into the data's units, and compared with plain numpy."""

import re
from dataclasses import dataclass
from xml.etree import ElementTree

import numpy as np
import pytest
from numpy.testing import assert_allclose

from pcalab.widgets import biplots, centering, covariance, decomposition, projection, start, twws

QUADRATS = np.array([[5, 5], [19, 3], [20, 10], [27, 9], [29, 23]])
OWN = np.array([[2.1, 7.5], [3.4, 6.1], [1.2, 9.0], [4.8, 5.9], [3.9, 7.7], [2.6, 6.6]])
BLUE, ORANGE, GREEN, RED, INK = "#0072b2", "#e69f00", "#009e73", "#d55e00", "#222222"
on_both_tables = pytest.mark.parametrize("X", [QUADRATS, OWN], ids=["quadrats", "own"])


@dataclass
class Mark:
    group: str  # line2d, LineCollection, patch or text
    tag: str  # path, or use for a marker
    style: str
    points: np.ndarray
    text: str


def marks_of(widget, panel=0, **values):
    frame = widget.frame(**values)
    assert not frame.error
    figure, found = widget.painter.figure, []
    ax = figure.axes[panel]
    svg = ElementTree.fromstring(f'<g xmlns:xlink="x">{frame.marks}</g>')
    clips = {f"url(#{clip.get('id')})": float(clip[0].get("x")) for clip in svg.iter("clipPath")}
    for group in svg.findall("g"):
        for each in (each for each in group.iter() if each.tag in ("path", "use", "text") and "id" not in each.attrib):
            place = each.get("d") or f"{each.get('x', 0)} {each.get('y', 0)}"
            points = np.array(re.findall(r"-?[\d.]+", place), float).reshape(-1, 2) * (1, -1) + (0, figure.bbox.height)
            x = clips.get(each.get("clip-path")) or points[:, 0].mean()
            if len(figure.axes) == 1 or ax.bbox.x0 - 1 < x < ax.bbox.x1:
                in_data = ax.transData.inverted().transform(points)
                found.append(
                    Mark(group.get("id").rpartition("_")[0], each.tag, each.get("style", ""), in_data, each.text)
                )
    return found


def only(marks, group, tag, colour):
    return [each.points for each in marks if (each.group, each.tag) == (group, tag) and colour in each.style]


def dots(marks, colour):
    return np.vstack(only(marks, "line2d", "use", colour))


def assert_line(marks, colour, through, direction, which=0):
    a, b = only(marks, "line2d", "path", colour)[which]
    across = np.array([-direction[1], direction[0]]) / np.linalg.norm(direction)
    assert_allclose((np.array([a, b]) - through) @ across, 0, atol=1e-4 * np.linalg.norm(b - a))


def assert_arrow(marks, colour, tip, which=0):
    """matplotlib ends a head short by about the width of its line."""
    head = only(marks, "patch", "path", f"fill: {colour}")[which]
    assert np.linalg.norm(head[1] - tip) < 0.06 * np.linalg.norm(tip)


def at(degrees):
    return np.array([np.cos(np.radians(degrees)), np.sin(np.radians(degrees))])


def axes_of(X):
    L, U = np.linalg.eigh(np.cov(X.T))
    return L[::-1], U[:, ::-1]


@pytest.mark.parametrize("angle", range(0, 360, 47))
def test_the_shadow_of_one_point(angle):
    marks, u = marks_of(start.shadow(), angle=angle), at(angle)
    assert_line(marks, RED, (0, 0), u)
    assert_allclose(dots(marks, RED), [(u @ [9, 13]) * u], atol=1e-3)


@on_both_tables
def test_the_line_lies_at_the_sliders_angle_and_the_shadows_on_it(X):
    widget, mean = decomposition.turn_a_line(X), X.mean(axis=0)
    for angle in range(0, 181, 17):
        marks, u = marks_of(widget, angle=angle), at(angle)
        assert_line(marks, RED, mean, u)
        assert_allclose(dots(marks, BLUE), X, atol=1e-3)
        assert_allclose(dots(marks, RED), mean + np.outer((X - mean) @ u, u), atol=1e-3)
        assert_allclose(dots(marks_of(widget, 1, angle=angle), RED), [[angle, np.var(X @ u, ddof=1)]], atol=1e-3)


def test_the_curve_stays_in_its_panel_when_the_points_are_dragged_apart():
    widget, points = decomposition.turn_a_line(), [[2, -8], [38, 28], [2, 28], [30, 1], [38, 27]]
    widget.frame(points=points)
    assert widget.painter.figure.axes[1].get_ylim()[1] >= axes_of(np.array(points))[0][0]


@on_both_tables
@pytest.mark.parametrize("ddof", [0, 1])
def test_the_arrow_ends_at_cu_and_the_digits_multiply_out(X, ddof):
    widget = decomposition.stretch(X)
    for angle in range(0, 181, 7):
        marks = marks_of(widget, angle=angle, ddof=ddof)
        assert_line(marks, RED, (0, 0), at(angle))
        if np.linalg.norm(tip := np.cov(X.T, ddof=ddof) @ at(angle)) > 0.4 * axes_of(X)[0][0]:
            assert_arrow(marks, BLUE, tip)
        printed = widget.frame(angle=angle, ddof=ddof).numbers
        C, u, Cu = (np.loadtxt(printed[name].splitlines()) for name in ("C", "u", "Cu"))
        assert_allclose(C @ u, Cu, rtol=0, atol=0.5001 * 10.0 ** -len(printed["Cu"].rpartition(".")[2]))


@on_both_tables
def test_a_positive_product_has_the_positive_colour(X):
    widget, Y = covariance.rectangles(X), X - X.mean(axis=0)
    products = np.append(Y.prod(axis=1), Y.prod(axis=1).sum())
    rectangles, bars = ([each for each in marks_of(widget, panel) if each.group == "patch"] for panel in (0, 1))
    for rectangle, point, product in zip(rectangles, X, products[:-1], strict=True):
        if product:
            assert_allclose(rectangle.points[[0, 2]], [X.mean(axis=0), point], atol=1e-3)
        assert (f"fill: {ORANGE}" in rectangle.style, "url(#h" in rectangle.style) == (product >= 0, product < 0)
    for bar, product in zip(bars, products, strict=True):
        assert bar.points[:, 1].max() + bar.points[:, 1].min() == pytest.approx(product, abs=1e-3)
        assert (f"fill: {ORANGE}" in bar.style) == (product >= 0)


def test_differences_above_the_number_are_orange():
    marks = marks_of(centering.balance(), subtract=21, column=0)
    for colour, counts in ((ORANGE, [27, 29]), (BLUE, [5, 19, 20])):
        ends = np.array(only(marks, "LineCollection", "path", colour))[:, :, 0]
        assert_allclose(ends, [[21, count] for count in counts], atol=1e-3)


@pytest.mark.parametrize("centered", [True, False])
def test_the_first_axis_of_a_moved_cloud(centered):
    marks = marks_of(centering.moving_cloud(), across=-6, up=-5, centered=centered)
    X = dots(marks, BLUE)
    origin = X.mean(axis=0) if centered else np.zeros(2)
    assert_allclose(X.mean(axis=0), (-6, -5), atol=1e-3)
    assert_line(marks, RED, origin, np.linalg.svd(X - origin)[2][0])


@pytest.mark.parametrize("correlation", [-0.7, 0.4])
def test_each_axis_has_its_own_arrow_and_bar(correlation):
    widget = decomposition.shares()
    marks = marks_of(widget, correlation=correlation)
    for colour, eigenvalue, u in zip((RED, GREEN), *(each.T for each in axes_of(dots(marks, BLUE))), strict=True):
        assert_arrow(marks, colour, 2 * np.sqrt(eigenvalue) * u * np.sign(u[abs(u).argmax()]))
        [bar] = only(marks_of(widget, 1, correlation=correlation), "patch", "path", colour)
        assert bar[:, 1].max() == pytest.approx(eigenvalue, abs=1e-3)


@on_both_tables
def test_the_turned_cloud_is_the_scores_and_each_old_axis_keeps_its_name(X):
    widget, Y = projection.turning_cloud(X), X - X.mean(axis=0)
    marks = marks_of(widget, percent=100)
    F = dots(marks, BLUE)
    assert_allclose(abs(F), abs(Y @ axes_of(X)[1]), atol=1e-3)
    assert_line(marks, RED, (0, 0), (1, 0))
    assert_line(marks, GREEN, (0, 0), (0, 1))
    labels = [each for each in marks if each.tag == "text" and not each.text.isdigit()]
    assert [each.text for each in labels] in (["Daisies", "Clover"], ["Variable 1", "Variable 2"])
    for j, old_axis in enumerate(np.linalg.lstsq(Y, F)[0]):
        head = only(marks, "patch", "path", f"fill: {INK}")[j][1]
        assert_allclose(head / np.linalg.norm(head), old_axis, atol=1e-3)
        assert np.linalg.norm(labels[j].points - head) < 0.3 * np.linalg.norm(head)


@pytest.mark.parametrize("given", [0, 1])
@pytest.mark.parametrize("correlation", [0.1, 0.5, 0.9])
def test_each_kind_of_miss_ends_on_its_own_line(correlation, given):
    widget = projection.regression()
    left, right = (marks_of(widget, panel, correlation=correlation, given=given) for panel in (0, 1))
    Y = dots(left, BLUE)
    u, slope = axes_of(Y)[1][:, 0], np.polyfit(Y[:, given], Y[:, 1 - given], 1)[0]
    assert_allclose(np.array(only(left, "LineCollection", "path", RED))[:, 1], np.outer(Y @ u, u), atol=1e-3)
    feet = np.array(only(right, "LineCollection", "path", INK))[:, 1]
    assert_allclose(feet[:, [given, 1 - given]], np.outer(Y[:, given], (1, slope)), atol=1e-3)


@on_both_tables
def test_the_line_of_a_round_is_that_of_the_power_method(X):
    widget, Y = twws.rounds(X), X - X.mean(axis=0)
    u = Y.T @ widget.values()["start"]
    for number in (1, 2, 3):
        assert_line(marks_of(widget, 1, number=number), RED, (0, 0), u, which=-1)
        u = Y.T @ Y @ u


@on_both_tables
@pytest.mark.parametrize("percent", [0, 50, 100])
def test_in_any_scaling_points_times_arrows_give_the_table(X, percent):
    marks, Y = marks_of(biplots.scalings(X), percent=percent), X - X.mean(axis=0)
    tips = np.array([head[1] for head in only(marks, "patch", "path", f"fill: {INK}")])
    rebuilt = dots(marks, BLUE) @ tips.T
    assert_allclose(rebuilt / abs(rebuilt).max(), Y / abs(Y).max(), atol=0.02)
