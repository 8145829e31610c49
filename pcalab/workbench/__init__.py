"""The analysis behind lesson 11's workbench, with no widgets in it: prepare a table, advise, draw and save."""

from pcalab.workbench.recipe import Analysis, Recipe, analyse, fill_below_limits
from pcalab.workbench.saving import save

__all__ = ["Analysis", "Recipe", "analyse", "fill_below_limits", "save"]
