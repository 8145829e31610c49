"""Each key is worked out again, from the numbers in the question and from the marks in its picture."""

import base64
import io
import re

import concept_pictures
import numpy as np
import pytest
from concepts.forms import FORMS, LETTERS
from PIL import Image


@pytest.fixture(scope="module", params=FORMS)
def form(request):
    figures = {"a": concept_pictures.form_a, "b": concept_pictures.form_b}[request.param]()
    return dict(enumerate(FORMS[request.param], start=1)), figures


def numbers(text):
    return np.array(re.findall(r"(?<![\w.])-?\d+(?:\.\d+)?", text.replace("−", "-")), dtype=float)


def rows_of_table(question):
    return [numbers(line.split("|", 2)[2]) for line in question.stem.splitlines() if re.match(r"\| \w", line)]


def points_in(ax):
    return np.vstack([np.asarray(marks.get_offsets()) for marks in ax.collections])


def unit(vector):
    return vector / np.linalg.norm(vector)


def axes_of(table):
    """Return the eigenvalues and the eigenvectors, in rows, largest first."""
    values, vectors = np.linalg.eigh(np.cov(table.T))
    return values[::-1], vectors.T[::-1]


def is_along(first, second):
    return abs(unit(first) @ unit(second)) > 0.995


def assert_only_the_key(question, is_right):
    assert [letter for letter, right in zip(LETTERS, is_right, strict=True) if right] == [question.key]


def assert_the_key_says(question, pattern):
    assert_only_the_key(question, [re.search(pattern, option) for option in question.options.values()])


def test_1_the_uncentered_axis(form):
    questions, figures = form
    first = np.linalg.svd(points_in(figures[1].axes[0]))[2][0]
    lines = [np.subtract(ax.lines[0].get_xy2(), ax.lines[0].get_xy1()) for ax in figures[1].axes]
    assert_only_the_key(questions[1], [is_along(line, first) for line in lines])


def test_2_the_largest_covariance_is_far_ahead(form):
    questions, figures = form
    covariances = np.array([np.cov(points_in(ax).T)[0, 1] for ax in figures[2].axes])
    assert_only_the_key(questions[2], covariances > covariances.max() / 5)


def test_3_the_eigenvalues_differ_by_the_ratio_of_the_divisors(form):
    question = form[0][3]
    n, (first, second) = numbers(question.stem)[0], rows_of_table(question)
    assert np.allclose(second, first * (n - 1) / n) and len(first) <= n - 1
    assert_the_key_says(question, "divides by a different number")


def test_4_the_second_eigenvector(form):
    questions, figures = form
    [ax] = figures[4].axes
    second = axes_of(points_in(ax))[1][1]
    [label] = [text.get_text() for text in ax.texts if is_along(np.array(text.get_position()), second)]
    assert all(
        is_along(line.get_xydata()[1], text.get_position()) for line, text in zip(ax.lines, ax.texts, strict=True)
    )
    assert_the_key_says(questions[4], label)


def test_5_only_one_pair_of_eigenvalues_is_possible(form):
    question = form[0][5]
    x, y = numbers(question.stem)
    covariances = np.linspace(0.05, 1, 2000) * np.sqrt(x * y)
    possible = np.linalg.eigvalsh([[[x, c], [c, y]] for c in covariances])[:, ::-1]
    misses = [abs(possible - numbers(option)).max(axis=1).min() for option in question.options.values()]
    assert_only_the_key(question, np.less(misses, 0.05))


def test_6_the_flipped_weights(form):
    question = form[0][6]
    weights = numbers(question.stem)
    assert_only_the_key(question, [np.allclose(numbers(option), -weights) for option in question.options.values()])


def test_7_the_rank(form):
    question = form[0][7]
    p, n = numbers(question.stem).astype(int)
    rank = np.linalg.matrix_rank(np.cov(np.random.default_rng(0).normal(size=(p, n))))
    assert_the_key_says(question, f"^{rank} axes")


def test_8_the_errors_are_at_a_right_angle_to_pc1(form):
    questions, figures = form
    first, second = axes_of(points_in(figures[8].axes[0]))[1]
    assert all(is_along(np.array([1, ax.lines[0].get_slope()]), first) for ax in figures[8].axes)
    errors = [[np.subtract(*line.get_xydata()) for line in ax.lines[1:]] for ax in figures[8].axes]
    assert_only_the_key(questions[8], [all(is_along(error, second) for error in panel) for panel in errors])


def test_9_the_score_and_each_slip(form):
    question = form[0][9]
    weights, means, values = rows_of_table(question)
    centered = values - means
    assert_the_key_says(question, f"^{weights @ centered:g}$")
    assert min(abs(weights @ centered - other) for other in (np.linalg.norm(centered), weights @ means)) > 5
    slips = {"best variable": centered[weights.argmax()], "plain sum": centered.sum(), "before": weights @ values}
    for letter, belief in question.beliefs.items():
        assert [f"{value:g}" for words, value in slips.items() if words in belief] == [question.options[letter]]


def rounds_needed(eigenvalues):
    u = unit(np.ones(3))
    for count in range(1000):
        u, last = unit(eigenvalues * u), u
        if np.linalg.norm(u - last) < 1e-6:
            return count


def test_10_the_slowest_iteration_is_far_behind(form):
    question = form[0][10]
    rounds = np.array([rounds_needed(numbers(option)) for option in question.options.values()])
    assert_only_the_key(question, rounds > rounds.max() / 5)


@pytest.mark.parametrize("r", [-0.99, 0, 0.99])
def test_11_the_new_unit_takes_over_whatever_the_correlation(form, r):
    question = form[0][11]
    first, second, _, factor = numbers(question.stem)
    names = re.findall(r"Their (\w+) has", question.stem)
    results = []
    for deviations in ([first, second], [first, second * factor]):
        values, vectors = np.linalg.eigh(np.outer(deviations, deviations) * [[1, r], [r, 1]])
        results.append((names[abs(vectors[:, -1]).argmax()], values[-1]))
    (old_name, old_value), (new_name, new_value) = results
    assert f"mainly on the {old_name}" in question.stem and new_value > 100 * old_value
    assert_the_key_says(question, f"{new_name}.*much larger")


def test_12_the_share_of_the_noise(form):
    question = form[0][12]
    p, signal, noise = numbers(question.stem)[:3].astype(int)
    table = np.random.default_rng(0).normal(size=(50, p)) * np.repeat([6, 1], [signal, noise])
    variances = (table / table.std(axis=0)).var(axis=0)
    assert_the_key_says(question, f" {variances[signal:].sum() / variances.sum():.0%}")


def test_13_only_one_pair_must_be_correlated_and_each_other_can_be_uncorrelated(form):
    questions, figures = form
    weakest = []
    for ax in figures[13].axes:
        first, second = (np.array(arrow.xy) for arrow in ax.texts)
        on_later_axes = np.sqrt((1 - first @ first) * (1 - second @ second))
        weakest.append(abs(first @ second) - on_later_axes)
    assert_only_the_key(questions[13], np.greater(weakest, 0.8))
    assert_only_the_key(questions[13], np.greater(weakest, 0))


def test_14_one_gradient_alone_gives_this_curve_even_when_standardized(form):
    questions, figures = form
    drawn = points_in(figures[14].axes[0])
    counts = np.exp(-(((np.linspace(0, 1, len(drawn))[:, None] - np.linspace(0, 1, 30)) / 0.2) ** 2))
    assert numbers(questions[14].stem).tolist() == [30, len(drawn)] and counts[0] @ counts[-1] < 0.001
    for table in (counts, counts / counts.std(axis=0)):
        scores = table @ axes_of(table)[1][:2].T
        assert all(abs(np.corrcoef(scores[:, k], drawn[:, k])[0, 1]) > 0.95 for k in (0, 1))
    assert_the_key_says(questions[14], "appear and disappear")


def test_15_the_eigenvalues_of_noise(form):
    questions, figures = form
    n, p = numbers(questions[15].stem)[:2].astype(int)
    tables = np.random.default_rng(99).uniform(size=(300, p, n))
    eigenvalues = np.linalg.eigvalsh([np.corrcoef(table) for table in tables])[:, ::-1]
    bars = np.array([[bar.get_height() for bar in ax.patches] for ax in figures[15].axes])
    assert_only_the_key(questions[15], ((bars > eigenvalues.min(0)) & (bars < eigenvalues.max(0))).all(axis=1))


def test_16_the_groups_are_apart_on_pc2_alone(form):
    questions, figures = form
    [ax] = figures[16].axes
    vectors = axes_of(points_in(ax))[1]
    dots, triangles = (np.asarray(marks.get_offsets()) @ vectors.T for marks in ax.collections)
    gaps = np.maximum(dots.min(0) - triangles.max(0), triangles.min(0) - dots.max(0))
    assert gaps[0] < -10 and gaps[1] > 1
    assert_the_key_says(questions[16], "No for PC1, and yes for PC2")


def coloured_marks(png):
    """How much colour lies in each part of a picture. Fonts, which differ between machines, are black."""
    return np.asarray(Image.open(io.BytesIO(png)).convert("HSV").getchannel("S").resize((16, 16))).ravel()


@pytest.mark.full
def test_the_stored_pictures_are_those_whose_keys_were_checked(form):
    questions, figures = form
    assert [number for number, question in questions.items() if question.pictures] == list(figures)
    for number, figure in figures.items():
        drawn = io.BytesIO()
        figure.savefig(drawn, format="png")
        [stored] = [base64.b64decode(each["image/png"]) for each in questions[number].pictures.values()]
        likeness = np.corrcoef(coloured_marks(stored), coloured_marks(drawn.getvalue()))[0, 1]
        assert likeness > 0.95, "run tools/concept_pictures.py"
