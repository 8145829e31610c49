"""The four figures of an analysis."""

import warnings
from collections.abc import Callable
from dataclasses import dataclass, replace
from typing import Any

import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from pcalab import plots
from pcalab.plots import fonts, groups, labels, variables
from pcalab.plots.picture import DPI
from pcalab.plots.style import tidy
from pcalab.tables import Table
from pcalab.workbench.analysis import Analysis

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
    """An empty figure or colour is for the workbench to choose."""

    figure: str = "biplot"
    axes: tuple[int, ...] = (1, 2)
    scaling: int = 1
    names: bool = False
    colour: str | None = None  # a column of the table's labels or data
    around: str | None = None  # "ellipse" or "hull"
    level: float = 0.95
    arrows: int | None = None  # how many variables to show

    def fitted(self, analysis: Analysis) -> "View":
        """Return the nearest view that this analysis allows."""
        table, k = analysis.table, len(analysis.result.eigenvalues)
        figure = self.figure or ("scores" if is_spectral(analysis) else "biplot")
        figure = figure if figure in figure_names(analysis) else "scores"
        is_possible = max(self.axes) <= k and (figure != "biplot" or len(self.axes) == 2)
        colour = likely_groups(table) if self.colour == "" else self.colour
        colour = colour if colour in table.labels or colour in table.data else None
        return replace(self, figure=figure, axes=self.axes if is_possible else (1, 2)[:k], colour=colour)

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
        axes = replace(self, figure=name).fitted(analysis).axes
        options: dict[str, Any] = {"stick": True} if name == "scree" else {"axes": axes}
        if name in ("biplot", "scores"):
            options |= {"names": True} if self.names and len(analysis.data) <= MOST_NAMED else {}
            if self.around and len(axes) == 2 and self.has_groups(analysis):
                options |= {"around": self.around} | ({"level": self.level} if self.around == "ellipse" else {})
        options |= {"scaling": self.scaling} if name == "biplot" else {}
        options |= {"most": self.arrows} if self.arrows and name in ("biplot", "loadings") else {}
        return getattr(plots, name), options


def likely_groups(table: Table) -> str | None:
    """Columns that were added from another sheet or file were added for this."""
    added = [name for note in table.notes if note.kind == "information" for name in note.facts["names"]]
    most = min(20, len(table.labels) - 1)
    return next((name for name in [*added, *table.labels] if 1 < table.labels[name].nunique() <= most), None)


def figure_names(analysis: Analysis) -> list[str]:
    return [name for name in FIGURES if name != "biplot" or len(analysis.result.eigenvalues) > 1]


def is_spectral(analysis: Analysis) -> bool:
    return variables.wavelengths(analysis.result) is not None


def new_panel(figure: Figure, *place: Any) -> Axes:
    """A figure that is used again has one already. Making its ticks anew would take a third of a redraw."""
    if place or not figure.axes:
        return tidy(figure.add_subplot(*place))
    [ax] = figure.axes
    for artist in [*ax.lines, *ax.collections, *ax.patches, *ax.texts, *ax.artists, *filter(None, [ax.get_legend()])]:
        artist.remove()
    ax.relim()
    ax.set_xlim(0, 1, auto=True)
    ax.set_ylim(0, 1, auto=True)
    ax.set_subplotspec(ax.get_gridspec()[0])  # type: ignore[index]
    return ax


def put(name: str, analysis: Analysis, view: View, figure: Figure, *place: Any) -> None:
    plot, options = view.call(name, analysis)
    solid = name == "scores" and len(options["axes"]) == 3
    ax = figure.add_subplot(*place, projection="3d") if solid else new_panel(figure, *place)
    colours = {"by": view.colouring(analysis)[0]} if name in ("biplot", "scores") else {}
    plot(analysis.result, **options, **colours, ax=ax)


def draw(name: str, analysis: Analysis, view: View, spare: Figure | None = None) -> Figure:
    """spare is a figure that this function returned before, and that is no longer needed."""
    if name not in figure_names(analysis):
        raise ValueError("A biplot needs two axes, and this analysis has one. Choose another figure.")
    size = (6.4, 3.4) if name == "scree" else labels.figure_size(names_in_the_panel(name, analysis, view), (6.4, 4.6))
    if (
        spare
        and spare.get_label() == name == "biplot"
        and len(spare.axes) == 1
        and (spare.get_size_inches() == size).all()
    ):
        figure = spare
    else:
        figure = Figure(figsize=size, dpi=DPI, layout="constrained")
        figure.set_label(name)
    with warnings.catch_warnings(action="ignore", category=fonts.MissingFontWarning):  # The workbench has its remark.
        put_panels(name, analysis, view, figure)
    return figure


def names_in_the_panel(name: str, analysis: Analysis, view: View) -> list[str]:
    samples, arrows = analysis.data.index.tolist(), analysis.data.columns.tolist()
    shown = view.arrows or (len(arrows) if len(arrows) <= variables.MOST_NAMES else variables.MOST_NAMES // 2)
    are_named = view.names and len(samples) <= MOST_NAMED and name != "loadings"
    return (samples if are_named else []) + (arrows[:shown] if name == "biplot" else [])


def put_panels(name: str, analysis: Analysis, view: View, figure: Figure) -> None:
    if name == "scores" and is_spectral(analysis):  # A hundred arrows would say less than the curves do.
        grid = figure.add_gridspec(2, 1, height_ratios=(2, 1))
        put("loadings", analysis, view, figure, grid[1])
        figure.axes[0].set_ylabel("Loading")
        put("scores", analysis, view, figure, grid[0])
    else:
        put(name, analysis, view, figure)
