"""Signs that an analysis is not answering the question that was meant."""

import re

import numpy as np
import pandas as pd

from pcalab import interpret
from pcalab.plots import fonts
from pcalab.result import PCAResult
from pcalab.tables.messages import Message
from pcalab.workbench.analysis import Analysis
from pcalab.workbench.recipe import in_recipe
from pcalab.workbench.views import MOST_NAMED, View

CODE_NAMES = re.compile(
    r"(^|[\W_])(id|code|index|year|batch|group|class|label|block|rep|replicate)([\W_]|$)|(?-i:[a-z]ID$)"
    r"|^(no|nr|site|plot|sample|station|treatment|sex|month|day)[\W_]*(no|nr|number)?\W*$",
    re.IGNORECASE,
)
SHUFFLING_BUDGET = 2e7  # n p min(n, p), at which a hundred shuffles take about a second.


def dominant_variable(result: PCAResult) -> Message | None:
    parts = (result.deviation / result.units) ** 2 / result.total_variance
    if len(parts) < 2 or parts.max() < (0.9 if len(parts) == 2 else 0.75 if len(parts) == 3 else 0.6):
        return None
    name = (result.variables or ())[int(parts.argmax())]
    return Message("dominant variable", name=name, part=parts.max())


def dominant_sample(result: PCAResult, names: pd.Index) -> Message | None:
    squares = result.scores[:, :2][:, result.explained[:2] > 0.01] ** 2
    parts = squares / squares.sum(axis=0)
    # Among very few samples, one of them is bound to hold much of an axis.
    if not parts.size or parts.max() < max(0.5, min(0.78, 7 / len(parts))) or len(parts) < 5:
        return None
    row, axis = np.unravel_index(parts.argmax(), parts.shape)
    return Message("dominant sample", name=names[row], part=parts.max(), axis=axis + 1)


def codes(analysis: Analysis) -> Message | None:
    """Whole numbers under a name such as "year", where the reader saw nothing in the numbers to ask about."""
    data, confirmed = analysis.measured, analysis.table.origin.chosen.get("variables", ())
    named = [name for name in data.columns if CODE_NAMES.search(name) and name not in confirmed]
    suspects = tuple(name for name in named if (data[name].dropna() % 1 == 0).all())
    return Message("codes", in_recipe("Leave it out", without_variables=suspects), names=suspects) if suspects else None


def cautions(analysis: Analysis) -> list[Message]:
    result = analysis.result
    found = codes(analysis), dominant_variable(result), dominant_sample(result, analysis.data.index)
    return [*analysis.cautions, *filter(None, found)]


def about_the_view(analysis: Analysis, view: View) -> list[Message]:
    shown, remarks = view.fitted(analysis), []
    if view.colour and not shown.colour:
        remarks.append(Message("absent names", names=[view.colour], fate="the colour"))
    by = shown.colouring(analysis)[0]
    names = [*analysis.data.columns, *(analysis.data.index[:MOST_NAMED] if shown.names else [])]
    names += [] if by is None else [str(by.name), *map(str, by.unique()[:MOST_NAMED])]
    if unwritable := fonts.unwritable(names):
        remarks.append(Message("font", names=unwritable, font=fonts.TO_INSTALL))
    return remarks


def guide_to_k(analysis: Analysis) -> str:
    result, (n, p) = analysis.result, analysis.data.shape
    computed = len(result.explained)
    stick = interpret.leading_run(result.explained, interpret.broken_stick(min(n - 1, p))[:computed])
    count = f"at least {stick}" if stick == computed else str(stick)
    guide = f"Axes worth keeping (lesson 08): {count} by the broken stick"
    if n * p * min(n, p) > SHUFFLING_BUDGET:
        return f"{guide}. The table is too large for a quick parallel analysis."
    shuffled = interpret.parallel_analysis(analysis.data, scale=result.scaled, ddof=result.ddof, draws=100)
    return f"{guide}, {shuffled.k} by parallel analysis."
