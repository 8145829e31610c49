"""An instructor's own widget, written in any of matplotlib's ordinary ways, gets true frames and a still."""

import operator

import ipywidgets
import numpy as np
import pandas as pd
import pytest
from common import some_in_full
from matplotlib import pyplot
from matplotlib.figure import Figure
from matplotlib.patches import PathPatch
from matplotlib.path import Path
from widgets.fresh import saved_as_svg, strokes

from pcalab.plots import marks
from pcalab.plots.style import BLUE, panels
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


def turning_in_space(ax):
    figure = ax.figure
    ax.remove()
    ax = figure.add_subplot(projection="3d")
    ax.scatter([0, 1], [0, 2], [1, 3])
    return lambda x: ax.view_init(20, 10 * x)


def restyling(ax):
    [line] = ax.plot([0, 1], [0, 2])

    def draw(x):
        ax.set_title("the same words", color=f"C{x}")
        if x == 2:
            ax.grid()
            ax.set_aspect("equal")
            ax.tick_params(labelrotation=45)
        if x == 9:
            line.set_visible(False)
            ax.spines["left"].set_position("center")
            ax.invert_yaxis()
            ax.figure.set_facecolor("ivory")

    return draw


def writing_on_the_figure(ax):
    def draw(x):
        ax.plot([0, x], label=f"line {x}")
        ax.figure.legend()
        ax.figure.text(0.1, x / 10, "a note")
        if x == 2:
            ax.figure.suptitle("two")

    return draw


def rescaling_colours(ax):
    image = ax.imshow(np.eye(3))
    ax.figure.colorbar(image)
    return lambda x: image.set_clim(0, x) if x < 9 else image.set_cmap("Greys")


def changing_in_place(ax):
    dots = ax.scatter([0, 1], [0, 1], c=[1, 2])

    def draw(x):
        dots.get_offsets()[0] += x / 100
        ax.set_xlim(right=ax.get_xlim()[1] + x)

    return draw


def starting_over(ax):
    figure = ax.figure

    def draw(x):
        figure.clear()
        for panel in figure.subplots(1, 1 + x % 2, sharey=True, squeeze=False)[0]:
            panel.bar(["a", f"b{x}"], [1, x])

    return draw


def with_an_inset(ax):
    def draw(x):
        ax.plot(["a", f"b{x}"], [0, x])
        ax.inset_axes((0.1, 0.5, 0.3, 0.3), sharey=ax).plot([0, 2 * x])
        ax.secondary_xaxis("top")

    return draw


def resizing(ax):
    return lambda x: ax.figure.set_size_inches(3 + x / 4, 2)


def failing_halfway(ax):
    def draw(x):
        ax.plot([0, x])
        if x == 3:
            ax.grid()
            raise ValueError

    return draw


STYLES = [turning_in_space, restyling, writing_on_the_figure, rescaling_colours, only_at_one_setting, with_a_twin]
STYLES += [adding, clearing, altering, titling, with_a_colorbar, changing_in_place, starting_over, with_an_inset]
STYLES += [resizing, failing_halfway]


def made_in(style):
    figure, ax = pyplot.subplots(figsize=(3, 2), layout="constrained")
    return figure, style(ax)


@pytest.mark.parametrize("style", some_in_full(STYLES, 6))
def test_a_frame_is_what_a_fresh_figure_shows_whatever_was_drawn_before(style):
    widget = Explorer(*made_in(style), "alt", x=ipywidgets.IntSlider(2, 1, 9))
    assert not pyplot.get_fignums()
    fresh = {}
    for x in (1, 2, 9):
        figure, draw = made_in(style)
        draw(x)
        fresh[x] = strokes(saved_as_svg(figure))
        pyplot.close(figure)
    assert len({str(each) for each in fresh.values()}) == 3
    for x in (9, 1, 3, 2, 1):
        frame = widget.frame(x=x)
        assert x == 3 or (not frame.error and strokes(frame.backdrop + frame.marks) == fresh[x]), (x, frame.error)
        widget.still_output()


def test_each_frame_has_its_own_size_and_is_cut_between_its_own_panels():
    resized, split = (
        Explorer(*made_in(style), "alt", x=ipywidgets.IntSlider(2)) for style in (resizing, starting_over)
    )
    assert [resized.frame(x=x).size["width"] for x in (4, 8)] == [288, 360]
    assert [len(split.frame(x=x).size["cuts"]) for x in (1, 2)] == [1, 0]
    assert not Explorer(*made_in(with_a_colorbar), "alt", x=ipywidgets.IntSlider(2)).frame().size["cuts"]


def test_a_frame_never_writes_to_the_users_own_array():
    figure, corners = Figure(), np.array([[0.0, 0], [1, 1]])
    figure.subplots().add_patch(PathPatch(Path(corners)))
    widget = Explorer(figure, lambda x: None, "alt", x=ipywidgets.IntSlider())
    first = widget.frame(x=1)
    corners *= 3
    assert widget.frame(x=2) == first and corners[1, 1] == 3


def test_options_that_print_alike_have_their_own_frames():
    flat, peaked = (pd.Series(np.zeros(500)) for _ in range(2))
    peaked[250] = 7
    menu = ipywidgets.Dropdown(options=[("flat", flat), ("peaked", peaked)], equals=operator.is_)
    widget = Explorer(Figure(), lambda values: values.max(), "alt", values=menu)
    assert [widget.frame_at([index]).numbers[""] for index in (0, 1, 0)] == ["0.0", "7.0", "0.0"]


@pytest.mark.parametrize("fixed_backdrop", [False, True])
@pytest.mark.parametrize(
    ("mark", "may_invert"),
    [
        (lambda ax: ax.scatter([0, 1], [0, 1], color=BLUE), True),
        (lambda ax: ax.scatter([0, 1], [0, 1], c=[1, 2]), False),
        (lambda ax: ax.pcolormesh(np.eye(2)), False),
        (lambda ax: ax.contourf(np.eye(2)), False),
        (lambda ax: marks.grey_picture(ax, np.eye(2), (0, 1, 0, 1)), False),
    ],
)
def test_a_picture_in_which_colour_carries_a_value_is_not_inverted(mark, may_invert, fixed_backdrop):
    figure, (ax,) = panels(2)
    assert Explorer(figure, lambda: mark(ax), "alt", fixed_backdrop=fixed_backdrop).frame().may_invert == may_invert


def test_an_instructors_own_colours_are_not_inverted():
    figure = Figure()
    ax = figure.subplots()
    assert not Explorer(figure, lambda: ax.bar([1, 2], 1, color=["0.2", "0.8"]), "alt").frame().may_invert


def test_pyplot_in_draw_is_named_and_a_text_is_shown():
    assert "ax.plot" in Explorer(pyplot.subplots()[1], lambda: pyplot.plot([1]), "alt").frame().error
    assert not pyplot.get_fignums()
    assert Explorer(Figure(), lambda: "3 rows", "alt").frame().numbers == {"": "3 rows"}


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
    assert marks.count("<image") == 1 and marks.count("<use") < 20, "only the ticks stay vectors"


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
