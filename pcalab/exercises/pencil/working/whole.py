"""Work through a table as far as it allows, and say in a sentence whatever is awkward about it."""

import numpy as np

from pcalab import steps
from pcalab.exercises.pencil.working import axes, rounds, table_steps, typed
from pcalab.exercises.pencil.working.numbers import Grid, subscript
from pcalab.exercises.pencil.working.sheet import Setting, Sheet
from pcalab.safeguards.validation import Matrix, Vector


def work_out(setting: Setting) -> Sheet:
    sheet = Sheet(setting)
    X = read_cells(sheet)
    if X is None:
        return sheet
    Y, y = table_steps.write_centering(sheet, X)
    if not setting.reaches("covariance"):
        return sheet
    remark_on_constants(sheet, Y)
    if setting.scale:
        deviations = table_steps.write_deviations(sheet, Y, y)
        if not Y.any(axis=0).all():
            return sheet
        Y, y = table_steps.write_standardizing(sheet, Y, y, deviations)
    if setting.route == "twws":
        by_sums(sheet, Y, y)
    else:
        by_eigenanalysis(sheet, Y, y)
    return sheet


def read_cells(sheet: Sheet) -> Matrix | None:
    cells = sheet.setting.cells
    for i, j in np.ndindex(len(cells), len(sheet.setting.names)):
        if fault := typed.fault_in(cells[i][j]):
            sheet.slips.append(f"X.{i}.{j}")
            sheet.remarks = sheet.remarks or [f"Row {i + 1} of {sheet.setting.names[j]} {fault}"]
    return None if sheet.slips else np.array([[typed.number_in(cell) for cell in row] for row in cells])


def by_eigenanalysis(sheet: Sheet, Y: Matrix, y: Grid) -> None:
    C, c = table_steps.write_covariance(sheet, Y, y)
    trace = table_steps.write_trace(sheet, c)
    if not sheet.setting.reaches("decomposition") or not Y.any():
        return
    L, U = axes.axes_with_variance(C)
    remark_on_axes(sheet, Y, L)
    values, u = axes.write_axes(sheet, c, trace, L, U)
    if len(values) >= rank_of(Y):
        values = axes.with_empty_axes(sheet, values, trace)
    axes.write_shares(sheet, values, trace)
    if sheet.setting.reaches("projection"):
        axes.write_scores(sheet, Y, y, u)


def by_sums(sheet: Sheet, Y: Matrix, y: Grid) -> None:
    whole = table_steps.write_total_without_c(sheet, Y, y)
    if not Y.any():
        return
    L = axes.axes_with_variance(steps.covariance(Y, sheet.setting.ddof))[0]
    remark_on_axes(sheet, Y, L)
    values, is_final = rounds.write_twws(sheet, Y, y, len(L))
    if is_final and len(values) >= max(len(L), rank_of(Y)):
        values = axes.with_empty_axes(sheet, values, whole)
    axes.write_shares(sheet, values, whole)


def remark_on_constants(sheet: Sheet, Y: Matrix) -> None:
    constant = [name for j, name in enumerate(sheet.setting.names) if not Y[:, j].any()]
    subject = f"{' and '.join(constant)} {'are' if len(constant) > 1 else 'is'} the same in every sample"
    if not Y.any():
        sheet.remarks.append("All the samples are the same, so there is no variance and no axis to find.")
    elif constant and sheet.setting.scale:
        sheet.remarks.append(f"{subject}. We cannot divide by a standard deviation of 0, so untick Standardize.")
    elif constant:
        sheet.remarks.append(f"{subject}. A constant column has a variance of 0, and covariances of 0.")


def rank_of(Y: Matrix) -> int:
    """Count the axes with any variance, whatever the columns' units."""
    return len(axes.axes_with_variance(steps.covariance(steps.standardize(Y[:, Y.any(axis=0)])))[0])


def remark_on_axes(sheet: Sheet, Y: Matrix, L: Vector) -> None:
    n, p, rank = len(Y), np.sum(Y.any(axis=0)), rank_of(Y)
    if len(L) < rank:
        sheet.remarks.append("The columns differ so much that an axis is lost in rounding errors. Tick Standardize.")
    elif rank == n - 1 < p:
        span = f"{n} samples have only {'1 axis' if rank == 1 else f'{rank} axes'}"
        sheet.remarks.append(f"{span}, with any number of variables. So every further eigenvalue is 0.")
    elif rank < p:
        sheet.remarks.append("One column can be computed from the others. So it adds no axis, and an eigenvalue is 0.")
    for a in axes.ties_in(L)[:1]:
        pair = f"λ{subscript(a)} and λ{subscript(a + 1)}"
        sheet.remarks.append(
            f"{pair} are equal. So any two directions at a right angle in their plane are equally good axes."
        )
