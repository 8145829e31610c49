"""The four figures of an analysis."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

import pandas as pd
from matplotlib.figure import Figure

from pcalab import plots
from pcalab.plots import groups, variables
from pcalab.plots.style import tidy
from pcalab.workbench.recipe import Analysis

MOST_NAMED = 60
MOST_CODES = 7  # With no more values than this, whole numbers are taken for groups.
FIGURES = {
    "biplot": "Biplot: the samples as points, and the variables as arrows.",
    "scores": "Score plot: where each sample lies on the chosen axes.",
    "scree": "Scree plot: each axis's share of the variance, against the broken stick.",
    "loadings": "Loadings: how strongly each variable enters the chosen axes.",
}


@dataclass(frozen=True, kw_only=True)
class View:
    axes: tuple[int, ...] = (1, 2)
    scaling: int = 1
    names: bool = False
    colour: str | None = None  # a column of the table's labels or data
    around: str | None = None  # "ellipse" or "hull"
    level: float = 0.95
    arrows: int | None = None  # how many variables to show

    def existing_axes(self, analysis: Analysis) -> tuple[int, ...]:
        k = len(analysis.result.eigenvalues)
        return tuple(axis for axis in self.axes if axis <= k) or (1,)

    def pair(self, analysis: Analysis) -> tuple[int, ...]:
        axes = self.existing_axes(analysis)
        return axes[:2] if len(axes) > 1 else (1, 2)

    def colouring(self, analysis: Analysis) -> tuple[pd.Series | None, str]:
        """Return what colours the samples, and the code that gets it."""
        if self.colour is None:
            return None, ""
        source = "labels" if self.colour in analysis.table.labels else "data"
        by, code = getattr(analysis.table, source)[self.colour], f"table.{source}[{self.colour!r}]"
        if source == "labels" and by.nunique() > MOST_CODES and by.str.fullmatch(r"(-?\d+(\.\d+)?|NA)?").all():
            return pd.to_numeric(by, errors="coerce"), f'pd.to_numeric({code}, errors="coerce")'
        if source == "data" and by.nunique() <= MOST_CODES and (by.dropna() % 1 == 0).all():
            return by.astype("category"), f'{code}.astype("category")'
        return by, code

    def has_groups(self, analysis: Analysis) -> bool:
        by = self.colouring(analysis)[0]
        return by is not None and not groups.is_measurement(by) and by.nunique() <= groups.MOST_GROUPS_IN_KEY

    def call(self, name: str, analysis: Analysis) -> tuple[Callable[..., Any], dict[str, Any]]:
        """Return the function that draws the figure, and its options other than the colours."""
        axes = self.pair(analysis) if name == "biplot" else self.existing_axes(analysis)
        options: dict[str, Any] = {"stick": True} if name == "scree" else {"axes": axes}
        if name in ("biplot", "scores"):
            options |= {"names": True} if self.names and len(analysis.data) <= MOST_NAMED else {}
            if self.around and len(axes) == 2 and self.has_groups(analysis):
                options |= {"around": self.around} | ({"level": self.level} if self.around == "ellipse" else {})
        options |= {"scaling": self.scaling} if name == "biplot" else {}
        options |= {"most": self.arrows} if self.arrows and name in ("biplot", "loadings") else {}
        return getattr(plots, name), options


def figure_names(analysis: Analysis) -> list[str]:
    return [name for name in FIGURES if name != "biplot" or len(analysis.result.eigenvalues) > 1]


def is_spectral(analysis: Analysis) -> bool:
    return variables.wavelengths(analysis.result) is not None


def put(name: str, analysis: Analysis, view: View, figure: Figure, *place: Any) -> None:
    plot, options = view.call(name, analysis)
    solid = name == "scores" and len(options["axes"]) == 3
    ax = figure.add_subplot(*place, projection="3d") if solid else tidy(figure.add_subplot(*place))
    colours = {"by": view.colouring(analysis)[0]} if name in ("biplot", "scores") else {}
    plot(analysis.result, **options, **colours, ax=ax)
    if name == "biplot":
        figure.set_layout_engine("none")  # It was laid out to place the names, and doing so again takes time.


def draw(name: str, analysis: Analysis, view: View) -> Figure:
    if name not in figure_names(analysis):
        raise ValueError("A biplot needs two axes, and this analysis has one. Choose another figure.")
    figure = Figure(figsize=(6.4, 3.4 if name == "scree" else 4.6), layout="constrained")
    if name == "scores" and is_spectral(analysis):  # A hundred arrows would say less than the curves do.
        grid = figure.add_gridspec(2, 1, height_ratios=(2, 1))
        put("loadings", analysis, view, figure, grid[1])
        figure.axes[0].set_ylabel("Loading")
        put("scores", analysis, view, figure, grid[0])
    else:
        put(name, analysis, view, figure)
    return figure
