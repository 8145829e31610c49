"""The analysis behind lesson 11's workbench, with no widgets in it: prepare a table, advise, draw, save and reopen."""

from pcalab.workbench.analysis import Analysis, analyse
from pcalab.workbench.preparation import fill_below_limits
from pcalab.workbench.recipe import Recipe
from pcalab.workbench.reopening import reopen
from pcalab.workbench.saving import save
from pcalab.workbench.views import View

__all__ = ["Analysis", "Recipe", "View", "analyse", "fill_below_limits", "reopen", "save"]
