"""The helper package of the pcalab course. Read `steps`, `twws` and `analysis`, in that order."""

from pcalab import twws
from pcalab.analysis import pca
from pcalab.gaps import fill_gaps
from pcalab.interpret import (
    biplot_scores,
    broken_stick,
    contributions,
    correlations,
    cos2,
    loadings,
    parallel_analysis,
)
from pcalab.result import ConvergenceWarning, PCAResult
from pcalab.stability import bootstrap
from pcalab.steps import center, covariance, decompose, decompose_svd, hellinger, project, reconstruct, standardize

__all__ = [
    "ConvergenceWarning",
    "PCAResult",
    "biplot_scores",
    "bootstrap",
    "broken_stick",
    "center",
    "contributions",
    "correlations",
    "cos2",
    "covariance",
    "decompose",
    "decompose_svd",
    "fill_gaps",
    "hellinger",
    "loadings",
    "parallel_analysis",
    "pca",
    "project",
    "reconstruct",
    "standardize",
    "twws",
]
