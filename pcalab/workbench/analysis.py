"""From a table as it was read to a PCA, or to the questions that must be answered first."""

import warnings
from dataclasses import dataclass

import pandas as pd

from pcalab import ConvergenceWarning, PCAResult, pca
from pcalab.tables import Table, TableError
from pcalab.tables.messages import Message, refusal
from pcalab.workbench import preparation
from pcalab.workbench.preparation import Preparation
from pcalab.workbench.recipe import Recipe

# While one of these is open, it is not known where the table's gaps and zeros are.
ABOUT_THE_WHOLE_TABLE = {"which way", "square matrix", "long list", "blocks", "cover codes"}


@dataclass(frozen=True, eq=False)
class Analysis:
    table: Table
    recipe: Recipe
    measured: pd.DataFrame  # not yet transformed, nor refilled
    data: pd.DataFrame  # what pca was given
    result: PCAResult
    lines: list[str]  # from `table` to `result`
    notes: list[Message]
    cautions: list[Message]  # about the preparation; `advice` adds those about the result


def open_doubts(table: Table, recipe: Recipe) -> list[Message]:
    return list(filter(None, (doubt.without(recipe.left_out) for doubt in table.doubts)))


def analyse(table: Table, recipe: Recipe | None = None) -> Analysis:
    """Prepare the table and return its PCA, or raise a TableError with every question that is open."""
    recipe = recipe or Recipe()
    work = Preparation(table.data, said=open_doubts(table, recipe))
    if any(doubt.kind in ABOUT_THE_WHOLE_TABLE for doubt in work.said):
        raise TableError(*work.said)
    try:
        measured = prepare(work, table, recipe)
    except TableError as error:
        raise TableError(*[message for message in work.said if message.is_question] or error.messages) from None
    if questions := [message for message in work.said if message.is_question]:
        raise TableError(*questions)

    preparation.refill(work, recipe)
    if recipe.transform == "Hellinger":
        preparation.take_hellinger(work, recipe)
    if recipe.scale:
        preparation.drop_constants(work)
    k = min(recipe.axes, len(work.data) - 1, work.data.shape[1])
    with warnings.catch_warnings(action="ignore", category=ConvergenceWarning):  # The result's summary says so.
        result = pca(work.data, k, scale=recipe.scale, ddof=recipe.ddof, method=recipe.method)
    call = f"result = pcalab.pca(data, {k}, scale={recipe.scale}, ddof={recipe.ddof}, method={recipe.method!r})"
    notes = [message for message in work.said if not message.is_remark]
    cautions = [message for message in [*table.notes, *work.said] if message.is_remark]
    return Analysis(table, recipe, measured, work.data, result, [*work.lines, call], notes, cautions)


def prepare(work: Preparation, table: Table, recipe: Recipe) -> pd.DataFrame:
    """Take the steps that may raise a question, and return the table as it was before any logarithms."""
    preparation.choose_cells(work, table, recipe)
    if recipe.takes_logs and recipe.zeros == "gaps":
        preparation.zeros_as_gaps(work, recipe)
    preparation.close_gaps(work, table, recipe)
    measured, (n, p) = work.data, work.data.shape
    if n < 2 or p < 1:
        raise refusal("too little left", n=n, p=p)
    if recipe.takes_logs:
        preparation.take_logs(work, recipe)
    return measured
