"""Every method against R's answers."""

import numpy as np
import pytest
from common import aligned, r_answers
from numpy.testing import assert_allclose

import pcalab
from pcalab import datasets

TABLES = {
    "wine": datasets.wine,
    "penguins": datasets.penguins,
    "tecator": datasets.tecator,
    "portal_rodents": datasets.portal,
}


@pytest.mark.parametrize("name", TABLES)
@pytest.mark.parametrize("scale", [False, True])
@pytest.mark.parametrize("ddof", [0, 1])
def test_leading_four_axes_match_r(name, scale, ddof, method):
    r = r_answers(name)["correlation" if scale else "covariance"]
    result = pcalab.pca(TABLES[name]().data, 4, scale=scale, ddof=ddof, method=method)
    assert_allclose(result.eigenvalues, r["eigenvalues" if ddof else "eigenvalues_n"][:4], rtol=1e-9)
    assert_allclose(result.explained, np.array(r["eigenvalues"][:4]) / sum(r["eigenvalues"]), rtol=1e-9)
    assert_allclose(aligned(result.eigenvectors, r["eigenvectors"]), r["eigenvectors"], atol=1e-7, rtol=0)
    if ddof or not scale:
        assert_allclose(aligned(result.scores, r["scores"]), r["scores"], atol=1e-7 * r["eigenvalues"][0] ** 0.5)


@pytest.mark.parametrize("name", TABLES)
def test_all_axes_match_r(name, method):
    result = pcalab.pca(TABLES[name]().data, method=method)
    L, k = r_answers(name)["covariance"]["eigenvalues"], len(result.eigenvalues)
    assert result.converged
    assert_allclose(result.eigenvalues, L[:k], rtol=0, atol=1e-12 * L[0])
    assert_allclose(result.eigenvectors.T @ result.eigenvectors, np.eye(k), atol=1e-12)


@pytest.mark.parametrize("scale", [False, True])
@pytest.mark.parametrize("k", [3, None])
def test_contributions_and_cos2_match_factominer(scale, k):
    r, wine = r_answers("wine_contributions")["correlation" if scale else "covariance"], datasets.wine().data
    result = pcalab.pca(wine, k, scale=scale)
    for kind, (samples, variables) in {
        "contributions": pcalab.contributions(result),
        "cos2": pcalab.cos2(result, wine if k else None),
    }.items():
        assert_allclose(samples[:12, :3], r[f"sample_{kind}"], atol=1e-8)
        assert_allclose(variables[:, :3], r[f"variable_{kind}"], atol=1e-8)


def test_cos2_needs_the_whole_distances():
    wine = datasets.wine().data
    for table, words in [(None, "Pass the table too"), (np.log(wine), "not the table"), (wine[1:], "not the table")]:
        with pytest.raises(ValueError, match=words):
            pcalab.cos2(pcalab.pca(wine, 2), table)
    assert not pcalab.cos2(pcalab.pca(datasets.quadrats()))[0][2].any()
