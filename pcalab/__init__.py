"""The helper package of the pcalab course. Read `steps`, `twws` and `analysis`, in that order."""

from pcalab import twws
from pcalab.analysis import pca
from pcalab.result import PCAResult
from pcalab.steps import center, covariance, decompose, decompose_svd, project, reconstruct, standardize
from pcalab.twws import ConvergenceWarning

__all__ = [
    "ConvergenceWarning",
    "PCAResult",
    "center",
    "covariance",
    "decompose",
    "decompose_svd",
    "pca",
    "project",
    "reconstruct",
    "standardize",
    "twws",
]
