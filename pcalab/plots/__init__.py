"""Results in, matplotlib out."""

from pcalab.plots.charts import scores, scree
from pcalab.plots.picture import show
from pcalab.plots.variables import biplot, correlation_circle, loadings

__all__ = ["biplot", "correlation_circle", "loadings", "scores", "scree", "show"]
