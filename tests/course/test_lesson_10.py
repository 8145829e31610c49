"""What the pictures of lesson 10 show, against independent numbers."""

from types import SimpleNamespace

import numpy as np
import pytest
from numpy.testing import assert_allclose

import pcalab
from pcalab.figures import large_tables as figures
from pcalab.widgets import large_tables as widgets


def drawn(widget, **values):
    """Return the numbers under the picture, and its panels."""
    frame = widget.frame(**values)
    assert not frame.error
    return frame.numbers, widget.painter.figure.axes


def bars_and_star(ax, names):
    """Return the amount that each named bar shows, and the name of the bar with the star."""
    ends = {names[round(row)]: 10**power for _, (power, row) in ax.collections[0].get_segments()}
    [star] = [line for line in ax.lines if line.get_marker() == "*"]
    return ends, names[round(star.get_ydata()[0])]


def labels_at(ax):
    return {label.get_text(): 10.0**power for label, power in zip(ax.get_xticklabels(), ax.get_xticks(), strict=True)}


def test_the_stored_parts_have_the_shapes_of_their_names():
    [ax] = figures.what_is_stored().figure.axes
    table, same_table, C, t, u = (patch.get_path().get_extents() for patch in ax.patches)
    assert_allclose(table.size, same_table.size)
    assert_allclose([C.width, C.height, u.width, t.height], [table.width] * 3 + [table.height])
    for name, box in {"C\np × p": C, "t": t, "u": u}.items():
        [text] = [each for each in ax.texts if each.get_text() == name]
        assert box.padded(1).contains(*text.get_position())


def test_each_patch_is_its_own_axis_and_light_means_positive():
    X = np.random.default_rng(0).normal(size=(12, 256))
    result = pcalab.pca(X, 6)
    _, d, Vt = np.linalg.svd(X - X.mean(axis=0), full_matrices=False)
    for a, ax in enumerate(figures.patch_axes(result).figure.axes):
        weights = Vt[a] * np.sign(Vt[a] @ result.eigenvectors[:, a])
        grey = ax.images[0].get_array()[:, :, 0].ravel().astype(float)
        assert_allclose((grey - 128) / 110, weights / abs(weights).max(), atol=0.01)
        assert ax.get_title() == f"PC{a + 1} ({d[a] ** 2 / np.sum(d**2):.1%})"


def test_the_costs_are_those_that_the_lesson_works_by_hand():
    widget = widgets.costs()
    numbers, (left, right) = drawn(widget)
    names = [label.get_text() for label in left.get_yticklabels()]
    work, memory = bars_and_star(left, names), bars_and_star(right, names)
    assert work == (pytest.approx({"SVD of Y": 120e9, "Eigenanalysis": 52e9, "TWWS": 2.16e9}), "TWWS")
    assert memory == (pytest.approx({"SVD of Y": 320e6, "Eigenanalysis": 64e6, "TWWS": 192e3}), "TWWS")
    assert labels_at(left)["10⁹"] == labels_at(right)["GB"] == 1e9
    assert list(numbers.values()) == ["160 MB", "27", "0.0415", "64 MB", "192 kB"]
    for values, best in [
        ({"p": 20}, "Eigenanalysis"),
        ({"p": 20, "n": 10**6}, "Eigenanalysis"),
        ({"k": 5, "ratio": 0.9}, "TWWS"),
        ({"k": 5, "ratio": 0.95}, "Eigenanalysis"),
    ]:
        assert bars_and_star(drawn(widget, **values)[1][0], names)[1] == best


def test_the_curves_are_the_errors_of_the_latest_round_and_of_the_best_mix():
    numbers, (left, right) = drawn(widgets.keeping_rounds(), ratio=0.7)
    L = 0.7 ** np.arange(200)
    assert_allclose(np.array(left.collections[0].get_segments())[:, 1, 1], L[:20])
    rounds = np.column_stack([L**number for number in range(1, 7)])
    expected = {"TWWS": np.linalg.norm(rounds[1:], axis=0) / np.linalg.norm(rounds, axis=0), "Lanczos": []}
    for count in range(1, 7):
        Q = np.linalg.qr(rounds[:, :count])[0]
        best = Q @ np.linalg.svd(np.sqrt(L)[:, None] * Q)[2][0]
        expected["Lanczos"].append(np.linalg.norm(best[1:]))
    legend = right.get_legend()
    for text, handle in zip(legend.get_texts(), legend.legend_handles, strict=True):
        [curve] = [line for line in right.lines if line.get_color() == handle.get_color() and len(line.get_xdata())]
        number, power = curve.get_data()
        assert_allclose(10 ** power[:6], expected[text.get_text()], rtol=1e-5)
        assert numbers[f"Rounds to 1e-8, {text.get_text()}"] == str(number[np.argmax(power < -8)])


def test_each_method_gets_its_own_time(monkeypatch):
    clock = iter([0, 2, 10, 10.03, 20, 25, 30, 30.4])
    widget = widgets.race()
    monkeypatch.setattr(widgets, "time", SimpleNamespace(perf_counter=clock.__next__))
    numbers, [ax] = drawn(widget, table=(40, 10, 0.5))
    times, fastest = bars_and_star(ax, [label.get_text() for label in ax.get_yticklabels()])
    assert times == pytest.approx({"SVD of Y": 2, "Eigenanalysis": 0.03, "TWWS": 5, "Lanczos": 0.4})
    assert fastest == "Eigenanalysis" and numbers[fastest] == "30 ms"
    assert labels_at(ax)["10 ms"] == pytest.approx(0.01)
