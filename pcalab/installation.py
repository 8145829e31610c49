"""The installation check of lesson 00."""

import importlib
import sys

from pcalab.browser import IS_BROWSER

NEEDED = {
    "numpy": "arithmetic",
    "pandas": "tables",
    "matplotlib": "pictures",
    "ipywidgets": "sliders",
    "anywidget": "live pictures",
}
REMEDY = (
    "Close JupyterLab and start it with `python start.py` in the course folder, or install the course "
    "with pip once more. On a shared server, show this message to whoever runs it."
)


def faults() -> list[str]:
    found = []
    for package, purpose in NEEDED.items():
        try:
            importlib.import_module(package)
        except ImportError:
            found.append(f"{package}, needed for {purpose}, cannot be imported by {sys.executable}.")
    if not found:
        from pcalab import datasets, pca

        try:
            datasets.penguins()
        except OSError:
            found.append(f"The data files are not in {datasets.FOLDER}. Download the course again.")
        if abs(pca(datasets.quadrats()).eigenvalues[0] - 125) > 1e-9:
            found.append("numpy computes a known answer wrongly. Reinstall numpy.")
    return found


def check_installation() -> None:
    """Print that all is well, or each fault and what to do about it."""
    found = faults()
    remedy = "Check your connection, and reload the page." if IS_BROWSER else REMEDY
    print(
        "\n".join([*found, remedy])
        if found
        else "Ready: the packages load, the data are there, and a test PCA is right."
    )
