"""Lesson 14's code and pictures, against scipy, scikit-learn and numbers from vegan 2.7."""

import nbformat
import numpy as np
import pytest
from common import ROOT, aligned
from matplotlib.colors import to_hex
from numpy.testing import assert_allclose
from scipy import stats
from scipy.spatial.distance import pdist, squareform
from sklearn.decomposition import PCA, KernelPCA

import pcalab
from pcalab import datasets
from pcalab.exercises import EXERCISES, check
from pcalab.plots.style import RED
from pcalab.widgets import relatives as widgets

PORTAL = datasets.portal()
COUNTS, FENCES = np.array(PORTAL.data), np.array(PORTAL.labels["plot_type"])
BRAY = squareform(pdist(COUNTS, "braycurtis"))


@pytest.fixture(scope="module")
def lesson():
    """The lesson's names after a run without its widgets and exercises. Each figure is kept under its own name."""
    names = {}
    with np.printoptions():
        for cell in nbformat.read(ROOT / "notebooks/14_relatives.ipynb", as_version=4).cells:
            if cell.cell_type == "code" and "check(" not in cell.source and not cell.source.startswith("widgets."):
                *lines, last = cell.source.splitlines()
                if last.startswith("figures."):
                    last = f"{last.removeprefix('figures.').partition('(')[0]} = {last}"
                exec("\n".join([*lines, last]), names)
    return names


def chi_square(counts):
    return pdist(counts / counts.sum(axis=1, keepdims=True), "seuclidean", V=counts.sum(axis=0) / counts.sum())


def ordination(method, counts):
    """Return two axes and their shares, by routes that the lesson does not take."""
    if method == "PCoA":
        G = -(squareform(pdist(counts, "braycurtis")) ** 2) / 2
        s = np.linalg.eigvalsh(G - G.mean(axis=0) - G.mean(axis=1)[:, None] + G.mean())
        return KernelPCA(2, kernel="precomputed").fit_transform(G), s[:-3:-1] / s[s > 0].sum()
    profiles, totals = counts / counts.sum(axis=1, keepdims=True), counts.sum(axis=1)
    if method == "CA":  # a PCA of the rescaled profiles, in which each site counts as often as its total
        rows = profiles / np.sqrt(counts.sum(axis=0) / counts.sum())
        L, U = np.linalg.eigh(np.cov(rows.T, aweights=totals, ddof=0))
        return (rows - np.average(rows, axis=0, weights=totals)) @ U[:, :-3:-1], L[:-3:-1] / L.sum()
    fit = PCA(2, svd_solver="full")
    return fit.fit_transform(counts if method == "PCA" else np.sqrt(profiles)), fit.explained_variance_ratio_


def points(ax, markers):
    return np.vstack([line.get_xydata() for line in ax.lines if line.get_marker() in markers])


def assert_shows(ax, drawn, F, shares):
    assert_allclose(aligned(drawn, F), F / abs(F).max(), atol=1e-7)
    assert [ax.get_xlabel(), ax.get_ylabel()] == [f"Axis 1 ({shares[0]:.0%})", f"Axis 2 ({shares[1]:.0%})"]


def test_ca_keeps_the_chi_square_distances(lesson):
    L, F, V = lesson["correspondence_analysis"](COUNTS)
    assert_allclose(pdist(F), chi_square(COUNTS))
    assert lesson["chi_square_distance"](COUNTS, 0, 1) == pytest.approx(chi_square(COUNTS)[0])
    assert L.sum() * COUNTS.sum() == pytest.approx(stats.chi2_contingency(COUNTS).statistic)
    assert_allclose(F[:, :5], COUNTS @ V[:, :5] / COUNTS.sum(axis=1, keepdims=True), atol=1e-9)


def test_averaging_finds_the_first_axis(lesson):
    t, u, s = lesson["averaging"](COUNTS, 60)
    _, F, V = lesson["correspondence_analysis"](COUNTS)
    assert s == pytest.approx(0.30298, abs=1e-5)
    assert_allclose(aligned(t * s**0.5, F[:, 0]), F[:, 0], atol=1e-8)
    assert_allclose(aligned(u / s**0.5, V[:, 0]), V[:, 0], atol=1e-8)


@pytest.mark.parametrize("length", [1, 2, 4, 8])
def test_the_gradient_length_is_near_the_true_one(lesson, length):
    assert lesson["gradient_length"](lesson["hillside"](length)) == pytest.approx(length, rel=0.05)


def test_the_map_of_the_slope(lesson):
    [ax] = lesson["slope_map"].figure.axes
    sites, species = points(ax, ["o"]), points(ax, ["x"])
    assert_allclose(pdist(sites) ** 2, [1.125, 3.375, 1.125])
    assert_allclose(species[:, 0], [-1.22, 0, 1.22], atol=0.005)
    assert_allclose(sites, lesson["slope"] @ species / 4, atol=1e-9)
    assert [text.get_text() for text in ax.texts] == ["Foot", "Middle", "Top", "Rush", "Sedge", "Heath"]
    assert_allclose([text.get_position() for text in ax.texts], np.vstack([sites, species]), atol=0.25)


def test_the_ca_map_of_the_desert_is_vegans(lesson):
    [ax] = lesson["ca_map"].figure.axes
    named = {text.get_text(): text.xy for text in ax.texts}
    assert_allclose([named["DM"], named["PL"]], [[0.92096, -0.46877], [-2.88262, -4.82862]], atol=1e-5)
    assert_allclose(points(ax, ["x"]), [named[name] for name in PORTAL.data.columns])
    sites = COUNTS @ points(ax, ["x"]) / COUNTS.sum(axis=1, keepdims=True)
    for text, handle in zip(ax.get_legend().texts, ax.get_legend().legend_handles, strict=True):
        assert_allclose(points(ax, [handle.get_marker()]), sites[text.get_text() == FENCES])
    assert [ax.get_xlabel(), ax.get_ylabel()] == ["Axis 1 (45% of the inertia)", "Axis 2 (20% of the inertia)"]


def test_the_root_removes_the_negative_bars(lesson):
    assert_allclose(lesson["bray"], BRAY)
    expected = [("Bray-Curtis", [1.978, 0.6445, 0.2477], 9), ("Square root of Bray-Curtis", [1.919, 0.860, 0.427], 0)]
    for ax, (title, first, negative) in zip(lesson["eigenvalue_bars"].figure.axes, expected, strict=True):
        heights = np.array([bar.get_height() for bar in ax.patches])
        is_marked = [to_hex(bar.get_facecolor()) == to_hex(RED) for bar in ax.patches]
        assert ax.get_title("left") == title and ax.get_ylim()[0] < heights.min()
        assert_allclose(heights[:3], first, atol=5e-4)
        assert is_marked == list(heights < -1e-9) and sum(is_marked) == negative


def test_the_curves_of_the_short_and_the_long_gradient(lesson):
    for ax, length in zip(lesson["along_the_gradient"].figure.axes, (2, 8), strict=True):
        *curves, thick = (line.get_ydata() for line in ax.lines)
        expected = [stats.norm.pdf(np.linspace(-length / 2, length / 2, 15), best) for best in range(-6, 7)]
        assert ax.get_title("left").endswith(f"length {length}")
        assert_allclose(curves, 50 * np.array(expected) / stats.norm.pdf(0))
        assert_allclose(thick, curves[6])
        assert_allclose([line.get_xdata() for line in ax.lines], [np.linspace(-length / 2, length / 2, 15)] * 14)
        assert ax.get_xlim() == (-4, 4)


def test_the_numbers_that_are_worked_by_hand(lesson):
    t, _, s = lesson["averaging"](lesson["slope"], 1)
    assert_allclose([*t, s], [-1.18, -0.09, 1.27, 3.68], atol=0.005)
    squares = squareform(pdist(datasets.quadrats(), "sqeuclidean"))
    assert_allclose(squares[0] - squares.mean(axis=0), [-370, 30, 130, 330, 530])
    L, _, V = lesson["correspondence_analysis"](lesson["slope"])
    within = [np.repeat(V[:, 0], site).var() for site in lesson["slope"]]
    assert_allclose(within, [0.28, 0.75, 0.28], atol=0.005)
    assert np.mean(within) == pytest.approx(1 - L[0])


def test_what_the_text_adds_about_the_hillside(lesson):
    def steps(method, length):
        first = ordination(method, lesson["hillside"](length))[0][:, 0]
        return np.diff(first) * np.sign(first[-1])

    assert [sum(steps("PCA after Hellinger", length) > 0) for length in (5, 6, 8)] == [14, 12, 10]
    assert [sum(steps("PCA", length) > 0) for length in (3, 4)] == [14, 12]
    assert steps("CA", 8)[0] / steps("CA", 8)[6] == pytest.approx(1 / 3, abs=0.02)


@pytest.mark.parametrize(("length", "is_uneven"), [(8, False), (2, True)])
def test_each_of_the_three_maps_is_its_methods(lesson, length, is_uneven):
    widget, counts = widgets.three_maps(), lesson["hillside"](length)
    counts[1::2] *= 3 if is_uneven else 1
    widget.frame(length=length, is_uneven=is_uneven)
    for ax in widget.painter.figure.axes:
        drawn = np.vstack([points(ax, ["s"]), points(ax, ["o"]), points(ax, ["^"])])
        assert_shows(ax, drawn, *ordination(ax.get_title("left").split()[0], counts))


def test_each_map_of_the_desert_is_its_methods():
    widget, reference = widgets.desert_maps(), ordination("PCA after Hellinger", COUNTS)[0]
    for method in widget.controls["method"].options:
        [agreement], (F, shares) = widget.frame(method=method).numbers.values(), ordination(method, COUNTS)
        [ax] = widget.painter.figure.axes
        assert_shows(ax, points(ax, list("o^sDv")), F[np.argsort(FENCES, kind="stable")], shares)
        assert agreement == f"{stats.pearsonr(pdist(F), pdist(reference)).statistic:.2f}"


def by_eigh(G, k):
    s, T = np.linalg.eigh(G)
    return T[:, ::-1][:, :k] * np.sqrt(s[::-1][:k])


def by_decompose(G, k):
    s, T = pcalab.decompose(G)
    return T[:, :k] * np.sqrt(s[:k])


def by_svd(G, k):
    T, d, _ = np.linalg.svd(G)
    return T[:, :k] * np.sqrt(d[:k])


def by_cholesky(G, k):
    T, d, _ = np.linalg.svd(np.linalg.cholesky(G + 1e-9 * np.eye(len(G))))
    return T[:, :k] * d[:k]


@pytest.mark.parametrize(
    ("solve", "words"),
    [(by_eigh, "Right"), (by_decompose, "np.linalg.eigh"), (by_svd, "negative eigenvalue"), (by_cholesky, "definite")],
)
def test_principal_coordinates_are_right_exactly_if_they_work_on_the_lessons_table(lesson, solve, words):
    def answer(D, k):
        return solve(lesson["twice_centered"](D), k)

    expected = KernelPCA(10, kernel="precomputed", eigen_solver="dense").fit_transform(-(BRAY**2) / 2)
    try:
        works = np.allclose(aligned(answer(BRAY, 10), expected), expected)
    except ValueError:
        works = False
    feedback = check("principal_coordinates", answer)
    assert feedback.passed == works == (solve is by_eigh)
    assert words in feedback.message
    assert_allclose(abs(EXERCISES["principal_coordinates"].task.solution(BRAY, 10)), abs(expected), atol=1e-9)
