"""The Python that repeats an analysis."""

from collections.abc import Mapping
from importlib.metadata import version
from typing import Any

from pcalab.tables.source import File
from pcalab.workbench.analysis import Analysis
from pcalab.workbench.project import Project, options_of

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
ENDING = """# A notebook shows the plot. In a script, add: ax.figure.savefig("my_plot.png")

# Compare the eigenvalues with the saved ones. If you change the analysis on purpose, delete the lines below.
saved = pd.read_csv(folder / "eigenvalues.csv")["eigenvalue"]
found = result.eigenvalues
if len(found) != len(saved) or not np.allclose(found, saved, rtol=1e-6, atol=1e-9 * saved[0]):
    raise ValueError(
        "These eigenvalues differ from the saved ones. The data file, this script or pcalab has changed. "
        "To get the saved analysis, use pcalab.workbench.reopen(folder)."
    )
print("The eigenvalues are the same as the saved ones.")"""


def as_arguments(options: Mapping[str, Any]) -> str:
    return "".join(f", {name}={value!r}" for name, value in options.items())


def steps(project: Project, analysis: Analysis, reading: Mapping[str, Any], places: Mapping[File, str]) -> list[str]:
    """Return the lines from the file to the plot. places has the code that finds each file."""
    body = [f"table = read_table({places[project.data]}{as_arguments(reading)})"]
    for each in project.information:
        options = options_of(each) | {"without_samples": list(project.recipe.without_samples) or None}
        given = {name: value for name, value in options.items() if value is not None}
        body.append(f"table = add_information(table, {places[each.file]}{as_arguments(given)})")
    view = project.view.fitted(analysis)
    arguments, colours = as_arguments(view.call(view.figure, analysis)[1]), view.colouring(analysis)[1]
    if colours and view.figure in ("biplot", "scores"):
        arguments += f", by={colours}"
    return [*body, *analysis.lines, "print(result)", f"ax = plots.{view.figure}(result{arguments})"]


def with_imports(body: list[str]) -> str:
    return "\n".join([*(line for use, line in IMPORTS.items() if use in "".join(body)), "", *body, ""])


def saved_script(project: Project, analysis: Analysis, reading: Mapping[str, Any]) -> str:
    places = {file: f"folder / {name!r}" for file, name in project.file_names.items()}
    title = f"# Written by pcalab {version('pcalab')}. Run it with a Python in which pcalab is installed.\n"
    return title + with_imports([FOLDER, *steps(project, analysis, reading, places), ENDING])
