"""The Python that repeats an analysis."""

import sys
from importlib.metadata import version
from typing import Any

from pcalab.browser import IS_BROWSER
from pcalab.workbench import views
from pcalab.workbench.project import Project
from pcalab.workbench.recipe import Analysis

IMPORTS = {"np.": "import numpy as np", "pd.": "import pandas as pd", "pcalab.workbench.": "import pcalab.workbench"}
# In a notebook there is no __file__.
FOLDER = 'folder = Path(globals().get("__file__", "analysis.py")).parent'


def as_arguments(options: dict[str, Any]) -> str:
    return "".join(f", {name}={value!r}" for name, value in options.items())


def script(project: Project, analysis: Analysis) -> str:
    data, information = project.file_names
    body = [f"table = read_table(folder / {data!r}{as_arguments(project.reading)})"]
    if project.information:
        body.append(f"table = add_information(table, folder / {information!r}, sheet={project.information_sheet!r})")
    name = project.figure if project.figure in views.figure_names(analysis) else "scores"
    colours = project.view.colouring(analysis)[1] * (name in ("biplot", "scores"))
    options = as_arguments(project.view.call(name, analysis)[1]) + f", by={colours}" * bool(colours)
    body += [*analysis.lines, "print(result)", f"ax = plots.{name}(result{options})"]
    body.append('# A notebook shows the plot. In a script, add: ax.figure.savefig("my_plot.png")')

    python = "a Python in which pcalab is installed" if IS_BROWSER else f"the Python that has pcalab: {sys.executable}"
    imports = ["from pathlib import Path", *(line for use, line in IMPORTS.items() if use in "".join(body))]
    imports += ["import pcalab", "from pcalab import plots"]
    imports += [f"from pcalab.tables import {'add_information, ' * bool(project.information)}read_table"]
    return "\n".join(
        [f"# Written by pcalab {version('pcalab')}. Run it with {python}", *imports, "", FOLDER, *body, ""]
    )
