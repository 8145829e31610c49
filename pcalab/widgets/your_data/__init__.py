"""The widget of lesson 11."""

from pcalab.widgets.your_data.widget import Workbench


def workbench() -> Workbench:
    """Analyse a file of your own. It opens on the penguins."""
    return Workbench()
