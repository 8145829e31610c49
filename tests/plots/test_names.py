"""Names are whole, legible and by their own marks, as measured on the drawn figure."""

import io
import itertools
import pickle
import subprocess
import sys
import warnings

import matplotlib
import numpy as np
import pandas as pd
import pytest
from fontTools.fontBuilder import FontBuilder
from fontTools.pens.ttGlyphPen import TTGlyphPen
from hypothesis import given
from hypothesis import strategies as st
from matplotlib import font_manager, pyplot
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.figure import Figure
from numpy.testing import assert_allclose

import pcalab
from pcalab import plots
from pcalab.plots import fonts, labels
from pcalab.plots.style import tidy
from pcalab.plots.vector import VectorCanvas
from pcalab.plots.wrapping import wrapped

PATH = "/data/project_one/run_2/mapped/sample_{}_Aligned.sorted.by.position.bam"
CARBON = "Dissolved organic carbon {} (mg/L)"
RARE = "\U000f0001\U000f0002\U000f0003"  # for private use, so that no real font has them


@pytest.fixture(autouse=True)
def close_figures():
    yield
    pyplot.close("all")


def table(n, p, sample="plot {}", variable="Species name {}"):
    """Most arrows point the same way, which is hardest on their labels."""
    random = np.random.default_rng(0)
    values = random.normal(size=(n, 2)) @ random.normal(size=(2, p)) + random.normal(size=(n, p))
    values += 2 * random.normal(size=(n, 1))
    return pd.DataFrame(values, map(sample.format, range(n)), map(variable.format, range(p)))


def page(size=(6.4, 4.6)):
    return tidy(Figure(figsize=size, layout="constrained", dpi=200).add_subplot())


def draw(ax, canvas=FigureCanvasAgg):
    canvas(ax.figure).draw()


def whole(texts):
    return [text.get_text().replace("\n", "") for text in texts]


def assert_apart_and_within(texts, frame):
    boxes = [text.get_window_extent() for text in texts]
    assert not any(a.overlaps(b) for a, b in itertools.combinations(boxes, 2))
    assert all(frame.padded(1).count_contains(box.corners()) == 4 for box in boxes)


def assert_legible(ax):
    assert_apart_and_within(ax.texts, ax.bbox)
    tips = [np.column_stack([arrows.U, arrows.V]) for arrows in ax.collections if hasattr(arrows, "U")]
    dots = [line.get_xydata() for line in ax.lines if line.get_linestyle() == "None"]
    marks = ax.transData.transform(np.vstack(tips + dots))
    (leaders,) = (lines.get_segments() for lines in ax.collections if lines.get_gid() == "leaders")
    leaders = [ax.transData.transform(line) for line in leaders]
    for text in ax.texts:
        box, own = text.get_window_extent(), ax.transData.transform(text.xy)
        nearest = marks[np.linalg.norm(marks - marks.clip(box.min, box.max), axis=1).argmin()]
        has_leader = any(np.allclose(start, own) and box.padded(1).contains(*end) for start, end in leaders)
        assert has_leader or np.allclose(nearest, own), text


@pytest.mark.parametrize("is_given", [False, True])
@pytest.mark.parametrize(
    ("plot", "options"),
    [(plots.biplot, {"most": 50}), (plots.correlation_circle, {"most": 50}), (plots.scores, {"names": True})],
)
def test_fifty_names_can_be_read(plot, options, is_given):
    ax = plot(pcalab.pca(table(50, 50), scale=True), ax=page() if is_given else None, **options)
    draw(ax)
    assert len(ax.texts) == 50
    assert_legible(ax)


def test_long_names_are_whole_in_a_figure_of_the_size_advised():
    X = table(30, 20, PATH, CARBON)
    ax = plots.biplot(pcalab.pca(X), names=True, ax=page(labels.figure_size([*X, *X.index], (6.4, 4.6))))
    draw(ax)
    assert whole(ax.texts) == [*X, *X.index]
    assert_legible(ax)
    assert labels.figure_size(["pH", "Ca"], (6.4, 4.6)) == (6.4, 4.6)


def test_names_follow_a_change_of_size_and_leave_with_their_marks():
    ax = plots.biplot(pcalab.pca(table(20, 6)), names=True)
    draw(ax)
    ax.figure.set_size_inches(5, 4)
    draw(ax)
    assert_legible(ax)
    ax.set(adjustable="box", xlim=(900, 901), ylim=(900, 901))
    draw(ax)
    assert not ax.collections[-1].get_segments()


@pytest.mark.parametrize("plot", [plots.scores, plots.biplot])
@pytest.mark.parametrize(
    ("pattern", "count"), [(PATH, 3), (CARBON, 20), ("lake {}", 70), (PATH, 70), ("W" * 90 + "{}", 2)]
)
def test_a_key_is_whole_and_leaves_room_for_the_panel(plot, pattern, count):
    by = pd.Series([pattern.format(i % count) for i in range(70)], name=PATH)
    ax = plot(pcalab.pca(table(70, 3)), by=by, ax=page())
    draw(ax)
    texts = [ax.get_legend().get_title(), *ax.get_legend().get_texts()]
    assert whole(texts) == [PATH, *by[:count]]
    assert_apart_and_within(texts, ax.figure.bbox)
    assert (ax.get_position().size > 0.45).all()


@pytest.mark.parametrize("axes", [1, (1, 2, 3)])
@pytest.mark.parametrize(("pattern", "count"), [("{}a", 2), (CARBON, 6), (PATH, 12)])
def test_a_key_fits_beside_one_axis_or_three(axes, pattern, count):
    ax = plots.scores(pcalab.pca(table(12, 4)), axes, by=[pattern.format(i % count) for i in range(12)])
    draw(ax)
    titles = [ax.zaxis.label] if ax.name == "3d" else []
    assert_apart_and_within([*ax.get_legend().get_texts(), *titles], ax.figure.bbox)


@pytest.mark.parametrize("is_given", [False, True])
@pytest.mark.parametrize(("pattern", "count"), [(CARBON, 8), ("species {}a", 50), (PATH, 50)])
def test_the_names_of_bars_are_whole_and_apart(pattern, count, is_given):
    X = table(12, count, variable=pattern)
    ax = plots.loadings(pcalab.pca(X), most=50, ax=page() if is_given else None)
    draw(ax)
    assert whole(ax.get_yticklabels()) == list(X)
    assert_apart_and_within(ax.get_yticklabels(), ax.figure.bbox)
    assert ax.get_position().width > 0.4


def test_the_title_of_a_colour_bar_is_whole():
    ax = plots.biplot(pcalab.pca(table(9, 3)), by=pd.Series(range(9), name=PATH * 2), ax=page())
    draw(ax)
    title = [ax.figure.axes[1].yaxis.label]
    assert whole(title) == [PATH * 2]
    assert_apart_and_within(title, ax.figure.bbox)


@given(st.text("aW /_.-(1)葉。\u0301", max_size=80), st.floats(1, 200))
def test_wrapping_adds_only_line_breaks(name, width):
    assert wrapped(name, 9, width).replace("\n", "") == name


def test_lines_end_between_words_and_else_between_characters():
    assert wrapped("Dissolved organic carbon (mg/L)", 9, 108) == "Dissolved organic \ncarbon (mg/L)"
    assert wrapped("溶解性有机碳（毫克）", 10, 50) == "溶解性有\n机碳（毫\n克）"


@pytest.mark.parametrize("canvas", [FigureCanvasAgg, VectorCanvas])
@pytest.mark.parametrize("unit", [1e-9, 1e-3, 1, 1e4])
def test_a_lone_biplot_fits_its_figure(unit, canvas):
    ax = plots.biplot(pcalab.pca(table(30, 40) * unit), by=list("abc") * 10, around="ellipse", ax=page())
    draw(ax, canvas)
    assert ax.figure.bbox.count_contains(ax.get_tightbbox().corners()) == 4
    assert_legible(ax)


@pytest.mark.parametrize("is_shared", [False, True])
def test_biplots_side_by_side_keep_their_layout(is_shared):
    figure = Figure(figsize=(10, 4), layout="constrained")
    left, right = figure.subplots(1, 2, sharex=is_shared, sharey=is_shared)
    for ax in (left, right):
        plots.biplot(pcalab.pca(table(12, 5)), names=True, ax=ax)
    figure.suptitle("Added\nafterwards")
    draw(left)
    assert not left.get_tightbbox().overlaps(right.get_tightbbox())
    assert_legible(left)


@pytest.mark.parametrize("names", [np.arange(350, 750, 10), np.linspace(0, 9, 40), np.linspace(9e-5, 1e-5, 40)])
@pytest.mark.parametrize("title", [None, "Wavelength ($nm_$)"])
def test_ordered_numbers_get_curves_under_the_tables_own_title(names, title):
    result = pcalab.pca(table(9, 40).set_axis(pd.Index(names, name=title), axis=1))
    ax = plots.loadings(pickle.loads(pickle.dumps(result)))
    draw(ax)
    assert ax.get_xlabel() == (title or "Variable")
    assert_allclose(ax.lines[1].get_xdata(), names)


def install_font(folder, monkeypatch):
    """Put a font of three squares where matplotlib's cache has not looked."""
    pen = TTGlyphPen(None)
    pen.moveTo((100, 0))
    for corner in ((100, 700), (800, 700), (800, 0)):
        pen.lineTo(corner)
    pen.closePath()
    glyphs = dict.fromkeys([".notdef", "one", "two", "three"], pen.glyph())
    font = FontBuilder(1000)
    font.setupGlyphOrder(list(glyphs))
    font.setupCharacterMap(dict(zip(map(ord, RARE), list(glyphs)[1:], strict=True)))
    font.setupGlyf(glyphs)
    font.setupHorizontalMetrics(dict.fromkeys(glyphs, (1000, 100)))
    font.setupHorizontalHeader(ascent=800, descent=-200)
    font.setupNameTable({"familyName": "Squares", "styleName": "Regular", "psName": "Squares"})
    font.setupOS2()
    font.setupPost()
    font.save(folder / "squares.ttf")
    (folder / "damaged.ttf").write_text("no font")
    monkeypatch.setattr(font_manager.fontManager, "ttflist", list(font_manager.fontManager.ttflist))
    monkeypatch.setattr(font_manager, "findSystemFonts", lambda *_: [str(file) for file in folder.iterdir()])


RARE_PLOTS = [
    lambda X: plots.biplot(pcalab.pca(X), names=True, by=pd.Series(list(RARE * 2), name=RARE)),
    lambda X: plots.scores(pcalab.pca(X), by=pd.Series(range(6), name=RARE)),
    lambda X: plots.correlation_circle(pcalab.pca(X)),
    lambda X: plots.loadings(pcalab.pca(X)),
    lambda X: plots.loadings(pcalab.pca(X.rename_axis(columns=RARE)), curves=True),
]


def saved_as_svg(ax):
    ax.figure.savefig(io.BytesIO(), format="png")
    ax.figure.savefig(svg := io.StringIO(), format="svg")
    return svg.getvalue()


@pytest.mark.parametrize("plot", RARE_PLOTS)
def test_one_warning_until_a_font_is_installed_and_then_it_is_used(plot, tmp_path, monkeypatch):
    X, before = table(6, 3, RARE + "{}", RARE + " {} µg"), matplotlib.rcParams["font.family"].copy()
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always")
        saved_as_svg(plot(X))
    assert [warning.category for warning in caught] == [fonts.MissingFontWarning]
    assert fonts.TO_INSTALL in str(caught[0].message)
    assert fonts.unwritable(["pH", RARE, "µg", RARE]) == [RARE]

    install_font(tmp_path, monkeypatch)
    assert fonts.unwritable([RARE]) == []
    assert 'id="Squares-' in saved_as_svg(plot(X))
    assert matplotlib.rcParams["font.family"] == before


def test_names_that_the_usual_font_can_write_cost_no_search(monkeypatch):
    monkeypatch.setattr(fonts, "font_files", None)
    X = table(6, 4).set_axis(["Größe (µm)", "δ¹³C\t‰", "Длина", "طول"], axis=1)
    saved_as_svg(plots.biplot(pcalab.pca(X)))


def test_the_search_needs_no_subprocess_under_pyodide(monkeypatch):
    monkeypatch.setattr(sys, "platform", "emscripten")
    monkeypatch.setattr(subprocess, "Popen", None)
    monkeypatch.setattr(font_manager, "_get_fontconfig_fonts", None)
    assert fonts.unwritable([RARE]) == [RARE]
