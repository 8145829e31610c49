"""The code in lesson 15, against other methods and other libraries."""

import nbformat
import numpy as np
import pytest
from common import ROOT
from scipy import stats
from scipy.spatial.distance import pdist, squareform

import pcalab
from pcalab import datasets

COUNTS = np.array(datasets.portal().data)


def functions_of(lesson):
    names = {"np": np, "pcalab": pcalab, "datasets": datasets, "X": COUNTS, "D": squareform(pdist(COUNTS))}
    for cell in nbformat.read(ROOT / "notebooks" / lesson, as_version=4).cells:
        if cell.cell_type == "code" and cell.source.startswith("def ") and "check(" not in cell.source:
            exec(cell.source, names)
    return names


@pytest.mark.parametrize(("n", "k"), [(30, 3), (65, 4), (12, 2)])
def test_the_limits_are_the_textbooks(n, k):
    lesson, Q = functions_of("15_spectra.ipynb"), np.random.default_rng(n).gamma(k, size=n)
    assert lesson["t2_limit"](n, k) == pytest.approx(k * (n * n - 1) / n / (n - k) * stats.f.ppf(0.95, k, n - k), 0.02)
    g, h = Q.var(ddof=1) / 2 / Q.mean(), 2 * Q.mean() ** 2 / Q.var(ddof=1)
    assert lesson["q_limit"](Q) == pytest.approx(g * stats.chi2.ppf(0.95, h), rel=0.02)
