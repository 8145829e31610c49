"""An instructor's own widget, written in any of matplotlib's ordinary ways, gets true frames and a still."""

import ipywidgets
import nbformat
import numpy as np
import pytest
from matplotlib import pyplot
from matplotlib.figure import Figure
from refresh import refresh

from pcalab.widgets import Explorer, start


def adding(ax):
    return lambda x: ax.plot([0, 1], [0, x])


def clearing(ax):
    def draw(x):
        ax.clear()
        ax.scatter([0, 1], [0, x], label=f"x is {x}")
        ax.legend()

    return draw


def altering(ax):
    [line] = ax.plot([0, 1], [0, 9])
    return lambda x: line.set_ydata([0, x])


def titling(ax):
    return lambda x: ax.set_title(f"x is {x}")


def with_a_colorbar(ax):
    return lambda x: ax.figure.colorbar(ax.imshow(np.eye(2) * x))


def with_a_twin(ax):
    return lambda x: ax.twinx().plot([0, x])


def only_at_one_setting(ax):
    def draw(x):
        ax.plot([1, x + 1])
        if x == 9:
            ax.set(title="nine", yscale="log", xlim=(0, 9), xticks=[3])

    return draw


def test_pyplot_in_draw_is_named_and_a_text_is_shown():
    assert "ax.plot" in Explorer(pyplot.subplots()[1], lambda: pyplot.plot([1]), "alt").frame().error
    assert not pyplot.get_fignums()
    assert Explorer(Figure(), lambda: "3 rows", "alt").frame().numbers == {"": "3 rows"}


@pytest.mark.parametrize(
    "style", [adding, clearing, altering, titling, with_a_colorbar, with_a_twin, only_at_one_setting]
)
def test_a_frame_depends_on_its_setting_and_not_on_the_frames_before_it(style):
    figure, ax = pyplot.subplots()
    widget = Explorer(figure, style(ax), "alt", x=ipywidgets.IntSlider(2, 1, 9))
    forward = [widget.frame(x=x) for x in (1, 2, 9)]
    assert [widget.frame(x=x) for x in (2, 1, 9)] == [forward[1], forward[0], forward[2]]
    assert len({frame.backdrop + frame.marks for frame in forward}) == 3 and not forward[0].error
    assert not pyplot.get_fignums()


def answer_to(widget, settings, **changes):
    replies = []
    widget.stage.send = replies.append
    widget.send_frames(None, {"id": 1, "edition": 1, "settings": settings, "backdrops": []} | changes)
    return replies


def test_the_browser_gets_frames_by_its_own_values_and_no_control_moves(monkeypatch):
    monkeypatch.setattr("pcalab.widgets.machinery.explorer.BATCH_SECONDS", np.inf)
    controls = {
        "menu": ipywidgets.Dropdown(options=[("one", 1.5), ("two", None)]),
        "many": ipywidgets.SelectMultiple(options=["a", "b", "c"]),
        "span": ipywidgets.IntRangeSlider(value=(1, 2)),
        "share": ipywidgets.FloatSlider(0.1, min=0, max=0.3, step=0.1),
        "text": ipywidgets.Text(),
    }
    widget = Explorer(Figure(), lambda **values: {"got": repr(list(values.values()))}, "alt", **controls)
    before = widget.values()
    assert widget.stage.opening["positions"] == [[0, 1], None, None, [0, 0.1, 0.2, 0.3], None]
    [reply] = answer_to(widget, [[1, [0, 2], [3, 4], 0, "<b>"]] * 2)
    assert [frame["numbers"] for frame in reply["frames"]] == [[("got", "[None, ('a', 'c'), (3, 4), 0.0, '<b>']")]] * 2
    assert widget.values() == before and len(reply["backdrops"]) == 1
    controls["menu"].options = ["other"]
    assert not answer_to(widget, [[1, [], [1, 2], 0, ""]])[0]["frames"], "those positions are out of date"


def test_a_batch_ends_when_its_time_is_up(monkeypatch):
    monkeypatch.setattr("pcalab.widgets.machinery.explorer.BATCH_SECONDS", 0)
    assert len(answer_to(start.shadow(), [[1], [2], [3]])[0]["frames"]) == 1


def test_thousands_of_points_become_one_raster():
    figure, points = Figure(), np.random.default_rng(0).random((2, 20_000))
    ax = figure.subplots()
    marks = Explorer(figure, lambda: ax.scatter(*points, s=1), "alt").frame().marks
    assert marks.count("<image") == 1 and "<use" not in marks


def test_only_the_newest_three_of_a_kind_still_draw():
    widgets = [start.shadow() for _ in range(4)]
    assert [bool(answer_to(widget, [[90]])) for widget in widgets] == [False, True, True, True]
    assert [widget.status.retired for widget in widgets] == [True, False, False, False]


def test_an_error_is_a_frame_and_the_still_is_of_the_present_setting():
    widget = Explorer(Figure(), lambda x: {"<b>": 1 / x}, "alt", x=ipywidgets.IntSlider(1))
    assert "ZeroDivisionError" in widget.frame(x=0).error
    widget.controls["x"].value = 4
    widget.frame(x=5)
    still = widget.still_output()[0]
    assert "&lt;b&gt;" in still["text/html"] and "0.25" in still["text/html"]
    assert still["image/png"].startswith("iVBOR")


def test_what_is_no_control_is_refused():
    with pytest.raises(TypeError, match="k must be an ipywidgets slider"):
        Explorer(Figure(), dict, "alt", k=(1, 5))


def test_a_cell_with_interact_is_stored_with_its_picture(tmp_path):
    code = "from ipywidgets import interact\nfrom matplotlib import pyplot\n\n@interact(x=3)\ndef line(x):\n"
    book = nbformat.v4.new_notebook(cells=[nbformat.v4.new_code_cell(code + "    pyplot.plot([0, x])")])
    nbformat.write(book, tmp_path / "own.ipynb")
    refresh(tmp_path / "own.ipynb")
    stored = nbformat.read(tmp_path / "own.ipynb", as_version=4)
    [output] = stored.cells[0].outputs
    assert "image/png" in output.data and "widgets" not in stored.metadata
