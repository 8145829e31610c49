"""The Python that repeats an analysis."""

import sys
from collections.abc import Mapping
from importlib.metadata import version
from typing import Any

from pcalab.browser import IS_BROWSER
from pcalab.tables.source import File
from pcalab.workbench.analysis import Analysis
from pcalab.workbench.project import Project

IMPORTS = {
    "Path(": "from pathlib import Path",
    "np.": "import numpy as np",
    "pd.": "import pandas as pd",
    "pcalab.pca": "import pcalab",
    "pcalab.workbench.": "import pcalab.workbench",
    "datasets.": "from pcalab import datasets",
    "plots.": "from pcalab import plots",
    "add_information(": "from pcalab.tables import add_information",
    "read_table(": "from pcalab.tables import read_table",
}
# In a notebook there is no __file__.
FOLDER = 'folder = Path(globals().get("__file__", "analysis.py")).parent'


def as_arguments(options: Mapping[str, Any]) -> str:
    return "".join(f", {name}={value!r}" for name, value in options.items())


def code(
    project: Project, analysis: Analysis, reading: Mapping[str, Any], places: Mapping[File, str], first: str = ""
) -> str:
    """places has the code that finds each file."""
    body = [*filter(None, [first]), f"table = read_table({places[project.data]}{as_arguments(reading)})"]
    for file, sheet in project.information:
        options = {"sheet": sheet, "without_samples": list(project.recipe.without_samples)}
        given = {name: value for name, value in options.items() if value}
        body.append(f"table = add_information(table, {places[file]}{as_arguments(given)})")
    view = project.view.fitted(analysis)
    arguments, colours = as_arguments(view.call(view.figure, analysis)[1]), view.colouring(analysis)[1]
    if colours and view.figure in ("biplot", "scores"):
        arguments += f", by={colours}"
    body += [*analysis.lines, "print(result)", f"ax = plots.{view.figure}(result{arguments})"]
    return "\n".join([*(line for use, line in IMPORTS.items() if use in "".join(body)), "", *body, ""])


def saved_script(project: Project, analysis: Analysis, reading: Mapping[str, Any]) -> str:
    python = "a Python in which pcalab is installed" if IS_BROWSER else f"the Python that has pcalab: {sys.executable}"
    places = {file: f"folder / {name!r}" for file, name in project.file_names.items()}
    return (
        f"# Written by pcalab {version('pcalab')}. Run it with {python}\n"
        + code(project, analysis, reading, places, first=FOLDER)
        + '# A notebook shows the plot. In a script, add: ax.figure.savefig("my_plot.png")\n'
    )
