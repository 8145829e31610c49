"""What lessons 03 and 04 show, and lesson 04 on an instructor's own table."""

import nbformat
import numpy as np
import pytest
from common import lesson_numbered
from matplotlib import pyplot
from numpy.testing import assert_allclose
from sklearn.decomposition import PCA

from pcalab import datasets
from pcalab.exercises import check
from pcalab.exercises.projection import largest_weight
from pcalab.figures.decomposition import toward_the_arrow

WINES = """
wines = datasets.wine()
table, groups = wines.data, wines.labels.iloc[:, 0]
late = np.arange(len(table)) % 3 == 0
scale = True
"""


@pytest.mark.parametrize("sign", [1, -1])
def test_a_turn_toward_the_arrow_is_drawn_with_the_variance_of_its_shadows(sign):
    X = datasets.quadrats() * [1, sign]
    picture = toward_the_arrow(np.cov(X.T))
    drawn = [line.get_xydata()[0] for line in picture.figure.axes[1].lines if line.get_marker() == "D"]
    for angle, variance in drawn:
        assert variance == pytest.approx(np.var(X @ [np.cos(np.radians(angle)), np.sin(np.radians(angle))], ddof=1))
    assert_allclose(np.transpose(drawn), [[16.26 * sign, 0, -16.26 * sign], [112.6, 89, 61]], atol=0.01)


def test_one_setting_standardizes_all_of_lesson_04():
    cells = [cell.source for cell in nbformat.read(lesson_numbered(4), as_version=4).cells if cell.cell_type == "code"]
    [start] = [i for i, code in enumerate(cells) if code.startswith("penguins = ")]
    cells[start] = WINES + cells[start].partition("\n\n")[2]
    names = {}
    with np.printoptions():
        for code in [cells[0], *cells[start:]]:
            exec(code.replace("widgets.dimensions", "widget = widgets.dimensions"), names)
    pyplot.close("all")

    X, late = names["table"].to_numpy(), names["late"]
    shares = np.linalg.eigvalsh(np.corrcoef(X.T))[::-1] / X.shape[1]
    assert names["ax"].get_xlabel() == f"PC1 ({shares[0]:.1%})"
    assert f"{shares[:2].sum():.1%}" in names["widget"].still_output()[0]["text/html"]
    mean, deviation = X[~late].mean(axis=0), X[~late].std(axis=0, ddof=1)
    theirs = PCA(2, svd_solver="full").fit((X[~late] - mean) / deviation).transform((names["new"] - mean) / deviation)
    assert_allclose(abs(names["correct_scores"]), abs(theirs))
    verdicts = {name: check(names["what_parts_the_chinstraps"], name).passed for name in names["table"]}
    assert [name for name, is_right in verdicts.items() if is_right] == ["color_intensity"]
    assert not check(names["what_parts_the_chinstraps"], "bill length")


def test_the_largest_weight_may_be_negative_or_tied():
    question = largest_weight({"pH": 0.5, "Nitrate": -0.611, "Oxygen": 0.609})
    assert check(question, "nitrate") and check(question, "oxygen")
    assert "weight 0.50" in check(question, "pH").message
