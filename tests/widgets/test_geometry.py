"""What is drawn is true: a shadow lies on its line, at a right angle to the point that casts it."""

import numpy as np
import pytest
from matplotlib.collections import LineCollection
from numpy.testing import assert_allclose

from pcalab.widgets import decomposition, projection, start

QUADRATS = np.array([[5, 5], [19, 3], [20, 10], [27, 9], [29, 23]])


def drawn(widget, panel, center=(0, 0), **values):
    """Return the direction of the first line that a frame draws, its marks by shape, and its last set of segments."""
    for name, value in values.items():
        setattr(*widget.inputs[name], value)
    moving = [each for each in widget.canvas.figure.axes[panel].get_children() if each not in widget.canvas.fixed]
    lines = [each for each in moving if hasattr(each, "get_xydata")]
    ends = next(line.get_xydata() - center for line in lines if line.get_marker() == "None")
    assert_allclose(ends.sum(axis=0), 0, atol=1e-9)
    segments = [each.get_segments() for each in moving if isinstance(each, LineCollection)][-1]
    marks = {line.get_marker(): line.get_xydata() - center for line in lines}
    return ends[1] / np.linalg.norm(ends[1]), marks, np.array(segments) - center


def assert_dropped_at_right_angles(direction, segments):
    points, feet = segments[:, 0], segments[:, 1]
    assert_allclose(feet @ [direction[1], -direction[0]], 0, atol=1e-9)
    assert_allclose((points - feet) @ direction, 0, atol=1e-9)


@pytest.mark.parametrize("points", [None, QUADRATS, np.array([[0, -4], [37, 27], [0, 27], [30, 1], [37, 26]])])
def test_shadows_lie_on_the_line_that_was_asked_for(points):
    if points is None:
        widget, center, points = start.shadow(), (0, 0), np.array([[9, 13]])
    else:
        widget, center = decomposition.turn_a_line(), points.mean(axis=0)
        widget.view.points = points.tolist()
        assert widget.canvas.figure.axes[1].get_ylim()[1] >= np.linalg.eigvalsh(np.cov(points.T))[-1]
    for angle in range(0, 181, 17):
        direction, marks, segments = drawn(widget, 0, center, angle=angle)
        assert np.degrees(np.arctan2(direction[1], direction[0])) == pytest.approx(angle)
        assert_dropped_at_right_angles(direction, segments)
        assert_allclose(segments[:, 0], points - center, atol=1e-12)
        assert_allclose(marks["D"], segments[:, 1])


@pytest.mark.parametrize("given", [0, 1])
@pytest.mark.parametrize("correlation", [0.1, 0.5, 0.9])
def test_each_kind_of_miss_ends_on_its_own_line(correlation, given):
    widget = projection.regression()
    direction, marks, segments = drawn(widget, 0, correlation=correlation, given=given)
    assert_dropped_at_right_angles(direction, segments)
    assert abs(direction @ np.linalg.svd(marks["o"])[2][0]) == pytest.approx(1)
    points, feet = drawn(widget, 1)[2].transpose(1, 0, 2)
    fit = np.polyfit(points[:, given], points[:, 1 - given], 1)
    assert_allclose(feet[:, given], points[:, given])
    assert_allclose(feet[:, 1 - given], np.polyval(fit, points[:, given]), atol=1e-9)
