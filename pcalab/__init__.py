"""The helper package of the pcalab course. Read `steps`, `twws` and `analysis`, in that order."""

from pcalab import twws
from pcalab.analysis import pca
from pcalab.interpret import biplot_scores, bootstrap, broken_stick, correlations, loadings, parallel_analysis
from pcalab.result import ConvergenceWarning, PCAResult
from pcalab.steps import center, covariance, decompose, decompose_svd, hellinger, project, reconstruct, standardize

__all__ = [
    "ConvergenceWarning",
    "PCAResult",
    "biplot_scores",
    "bootstrap",
    "broken_stick",
    "center",
    "correlations",
    "covariance",
    "decompose",
    "decompose_svd",
    "hellinger",
    "loadings",
    "parallel_analysis",
    "pca",
    "project",
    "reconstruct",
    "standardize",
    "twws",
]
