"""What a state leads to. A stage is worked out again only if what it depends on has changed."""

import warnings
from collections.abc import Callable
from dataclasses import dataclass, field, replace
from typing import Any, TypeVar

from matplotlib.figure import Figure

from pcalab.plots.style import OUR_PALETTE, may_invert
from pcalab.plots.vector import VectorCanvas, as_svg
from pcalab.tables import Table, TableError
from pcalab.tables.messages import Message
from pcalab.widgets.machinery.frames import Frame
from pcalab.widgets.your_data.state import State, reading_for
from pcalab.workbench import Analysis, View, advice, analyse, views

T = TypeVar("T")
# While one of these is open, neither the rows nor the columns may be the samples.
ASKED_FIRST = {"square matrix", "long list"}


@dataclass
class Outcome:
    view: View  # as far as the analysis allows it
    table: Table | None = None
    analysis: Analysis | None = None
    picture: Frame | None = None
    remarks: list[Message] = field(default_factory=list)
    guide: str = ""
    faults: list[Exception] = field(default_factory=list)
    readings: dict[bool, Table | TableError] = field(default_factory=dict)  # by `transpose`, until one is confirmed


def both_readings(state: State) -> dict[bool, Table | TableError]:
    readings: dict[bool, Table | TableError] = {}
    for transpose in (False, True):
        try:
            readings[transpose] = replace(state.project, reading=reading_for(state, transpose)).read()
        except TableError as error:
            readings[transpose] = error
    in_rows = readings[False]
    if isinstance(in_rows, Table):
        if questions := [doubt for doubt in in_rows.doubts if doubt.kind in ASKED_FIRST]:
            raise TableError(*questions)
    elif isinstance(readings[True], TableError) and "row_names" not in state.project.reading:
        raise in_rows  # There is nothing to choose from yet, as when the sheet is not known.
    return readings


class Stages:
    def __init__(self) -> None:
        self.last: dict[str, tuple[Any, Any]] = {}
        self.figure: Figure | None = None

    def recall(self, stage: str, inputs: Any, work: Callable[[], T]) -> T:
        if stage not in self.last or self.last[stage][0] != inputs:
            self.last[stage] = inputs, work()
        return self.last[stage][1]

    def draw(self, analysis: Analysis, view: View) -> Frame:
        spare, self.figure = self.figure, None  # One whose drawing fails is not used again.
        self.figure = views.draw(view.figure, analysis, view, spare)
        self.figure.set_gid(OUR_PALETTE)
        VectorCanvas(self.figure)
        with warnings.catch_warnings():
            warnings.filterwarnings("ignore", "Glyph")  # The browser has fonts of its own.
            return Frame(backdrop=as_svg(self.figure), may_invert=may_invert(self.figure))

    def outcome(self, state: State) -> Outcome:
        project = state.project
        found = Outcome(project.view, faults=[fault for _, fault in state.slips.values()])
        if found.faults:
            return found
        try:
            if not state.is_confirmed:
                both = "both", project.data, project.reading
                found.readings = self.recall("read", both, lambda: both_readings(state))
                current = found.readings[bool(project.reading.get("transpose"))]
                found.table = current if isinstance(current, Table) else None
                return found
            found.table = read = self.recall("read", (project.data, project.reading), project.read)
            inputs = read, project.information, project.information and project.recipe.without_samples
            found.table = table = self.recall("inform", inputs, lambda: project.informed(read))
            found.analysis = analysis = self.recall(
                "analyse", (table, project.recipe), lambda: analyse(table, project.recipe)
            )
            found.view = view = project.view.fitted(analysis)
            found.picture = self.recall("draw", (analysis, view), lambda: self.draw(analysis, view))
            remarks, found.guide = self.recall(
                "advise", analysis, lambda: (advice.cautions(analysis), advice.guide_to_k(analysis))
            )
            found.remarks = [*state.remarks, *remarks, *advice.about_the_view(analysis, project.view)]
        except Exception as error:  # ipywidgets would send it to a log that no learner sees.
            found.faults.append(error)
        return found
