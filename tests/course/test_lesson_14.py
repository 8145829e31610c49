"""The code in lesson 14, against other methods and other libraries."""

import nbformat
import numpy as np
import pytest
from common import ROOT, aligned
from numpy.testing import assert_allclose
from scipy.spatial.distance import pdist, squareform

import pcalab
from pcalab import datasets
from pcalab.widgets.relatives import correspondence_analysis, on_bray_curtis

COUNTS = np.array(datasets.portal().data)


def functions_of(lesson):
    names = {"np": np, "pcalab": pcalab, "datasets": datasets, "X": COUNTS, "D": squareform(pdist(COUNTS))}
    for cell in nbformat.read(ROOT / "notebooks" / lesson, as_version=4).cells:
        if cell.cell_type == "code" and cell.source.startswith("def ") and "check(" not in cell.source:
            exec(cell.source, names)
    return names


def test_averaging_finds_the_first_axis_of_the_chi_square_distances():
    t, _, s = functions_of("14_relatives.ipynb")["averaging"](COUNTS, 60)
    assert s == pytest.approx(0.30298, abs=1e-5)
    first = correspondence_analysis(COUNTS)[:, :1]
    assert_allclose(aligned(t[:, None] * s**0.5, first), first, atol=1e-8)


def test_principal_coordinates_of_bray_curtis():
    G = functions_of("14_relatives.ipynb")["twice_centered"](squareform(pdist(COUNTS, "braycurtis")))
    assert_allclose(np.linalg.eigvalsh(G)[:-4:-1], [1.978, 0.6445, 0.2477], atol=5e-4)
    assert_allclose(G @ on_bray_curtis(COUNTS), on_bray_curtis(COUNTS) * [1.978, 0.6445], atol=1e-3)
