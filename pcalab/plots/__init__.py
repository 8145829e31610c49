"""Results in, matplotlib out."""

from pcalab.plots.charts import scores, scree
from pcalab.plots.picture import show

__all__ = ["scores", "scree", "show"]
