"""The four figures of an analysis, and the Python that repeats it."""

from dataclasses import dataclass

import pandas as pd
from matplotlib.figure import Figure

from pcalab import plots
from pcalab.plots.style import tidy
from pcalab.workbench.recipe import Analysis

MOST_NAMED = 60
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

    def existing_axes(self, analysis: Analysis) -> tuple[int, ...]:
        k = len(analysis.result.eigenvalues)
        return tuple(axis for axis in self.axes if axis <= k) or (1,)

    def pair(self, analysis: Analysis) -> tuple[int, ...]:
        axes = self.existing_axes(analysis)
        return axes[:2] if len(axes) > 1 else (1, 2)

    def colour_source(self, analysis: Analysis) -> str:
        return "labels" if self.colour in analysis.table.labels else "data"

    def by(self, analysis: Analysis) -> pd.Series | None:
        if self.colour is None:
            return None
        by = getattr(analysis.table, self.colour_source(analysis))[self.colour]
        is_code = self.colour in analysis.table.data and by.nunique() <= 7 and (by.dropna() % 1 == 0).all()
        return by.astype("category") if is_code else by

    def names_samples(self, analysis: Analysis) -> bool:
        return self.names and len(analysis.data) <= MOST_NAMED


def figure_names(analysis: Analysis) -> list[str]:
    return [name for name in FIGURES if name != "biplot" or len(analysis.result.eigenvalues) > 1]


def draw(name: str, analysis: Analysis, view: View) -> Figure:
    result, axes = analysis.result, view.existing_axes(analysis)
    if name not in figure_names(analysis):
        raise ValueError("A biplot needs two axes, and this analysis has one. Choose another figure.")
    figure = Figure(figsize=(7.8, 3.4 if name == "scree" else 5), layout="constrained")
    solid = name == "scores" and len(axes) == 3
    ax = figure.add_subplot(projection="3d") if solid else tidy(figure.add_subplot())
    by, names = view.by(analysis), view.names_samples(analysis)
    if name == "biplot":
        plots.biplot(result, view.pair(analysis), scaling=view.scaling, by=by, names=names, ax=ax)
    elif name == "scores":
        plots.scores(result, axes, by=by, names=names, ax=ax)
    elif name == "scree":
        plots.scree(result, stick=True, ax=ax)
    else:
        plots.loadings(result, axes, ax=ax)
    return figure


def script(reading: str, analysis: Analysis, view: View) -> str:
    """Return a program that repeats the analysis. reading holds the arguments of read_table, as code."""
    by = "" if view.colour is None else f", by=table.{view.colour_source(analysis)}[{view.colour!r}]"
    by += '.astype("category")' * (str(getattr(view.by(analysis), "dtype", "")) == "category")
    by += ", names=True" * view.names_samples(analysis)
    plot = f"plots.biplot(result, {view.pair(analysis)}, scaling={view.scaling}{by})"
    body = [f"table = read_table({reading})", *analysis.lines, "print(result)"]
    body.append(plot if "biplot" in figure_names(analysis) else f"plots.scores(result{by})")
    body[-1:] = [f"ax = {body[-1]}", '# A notebook shows the plot. In a script, add: ax.figure.savefig("my_plot.png")']
    uses = {"np.log10(": "import numpy as np", "pcalab.workbench.": "import pcalab.workbench"}
    imports = [line for use, line in uses.items() if use in "".join(body)]
    package = "datasets, plots" if reading.startswith("datasets.") else "plots"
    imports += ["import pcalab", f"from pcalab import {package}", "from pcalab.tables import read_table"]
    return "\n".join([*imports, "", *body, ""])
