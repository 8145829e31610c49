"""From the table to its covariance matrix."""

import numpy as np

from pcalab import steps
from pcalab.exercises.pencil.working.lines import less, over, root, total, weighted_sum
from pcalab.exercises.pencil.working.numbers import NOISE, Grid, Number, column, grid_of, subscript
from pcalab.exercises.pencil.working.sheet import Sheet
from pcalab.safeguards.validation import Matrix


def write_centering(sheet: Sheet, X: Matrix) -> tuple[Matrix, Grid]:
    noise = 1e-14 * np.abs(X).max(axis=0)
    mean, Y = steps.column_means(X), steps.center(X)
    Y = np.where(np.abs(Y) <= noise, 0, Y)
    x, y, [means] = grid_of("X", X, is_typed=True), grid_of("Y", Y, noise), grid_of("mean", mean, noise)
    for j, name in enumerate(sheet.setting.names):
        sheet.derive(means[j], f"mean{subscript(j)}", f"The mean of {name}.", over(total(column(x, j)), len(X)))
        for i in range(len(X)):
            about = f"{name} in sample {i + 1}. This is raw data. All the other tables are computed from X."
            sheet.note(x[i][j], f"x{subscript(i, j)}", about)
            about = f"The centered value of {name} in sample {i + 1}. Subtract the mean from the raw value."
            sheet.derive(y[i][j], f"y{subscript(i, j)}", about, less(x[i][j], means[j]))
    sheet.tables |= {"X": X, "mean": mean}
    return Y, y


def write_deviations(sheet: Sheet, Y: Matrix, y: Grid) -> list[Number]:
    [deviations] = grid_of("d", steps.deviations(Y, sheet.setting.ddof))
    for j, name in enumerate(sheet.setting.names):
        variance = over(weighted_sum(column(y, j), column(y, j)), sheet.setting.divisor)
        about = f"The standard deviation of {name}. It is the square root of the variance."
        sheet.derive(deviations[j], f"s.d.{subscript(j)}", about, root(variance))
    return deviations


def write_standardizing(sheet: Sheet, Y: Matrix, y: Grid, deviations: list[Number]) -> tuple[Matrix, Grid]:
    sheet.tables["d"] = np.array([deviation.value for deviation in deviations])
    Z = Y / sheet.tables["d"]
    z = grid_of("Z", Z)
    for i, j in np.ndindex(Z.shape):
        about = f"The standardized value of {sheet.setting.names[j]} in sample {i + 1}. Divide the centered value "
        about += "by the standard deviation."
        sheet.derive(z[i][j], f"z{subscript(i, j)}", about, over(y[i][j], deviations[j]))
    return Z, z


def write_covariance(sheet: Sheet, Y: Matrix, y: Grid) -> tuple[Matrix, Grid]:
    setting = sheet.setting
    C = steps.covariance(Y, setting.ddof)
    noise = NOISE * np.sqrt(np.outer(C.diagonal(), C.diagonal()))
    C = np.where(np.abs(C) <= noise, 0, C)
    c = grid_of("C", C, noise)
    for j, m in np.ndindex(C.shape):
        summed = Number(c[j][m].value * setting.divisor, noise=c[j][m].noise).text
        if j == m:
            name = f"standardized {setting.names[j]}" if setting.scale else setting.names[j]
            about = f"The variance of {name}. Divide its sum of squares, {summed}, by the divisor."
        else:
            kind = "correlation" if setting.scale else "covariance"
            pair = f"{setting.names[j]} and {setting.names[m]}"
            about = f"The {kind} of {pair}. Divide the sum of their cross-products, {summed}, by the divisor."
        products = weighted_sum(column(y, j), column(y, m))
        sheet.derive(c[j][m], f"c{subscript(j, m)}", about, over(products, setting.divisor))
    return C, c


def write_trace(sheet: Sheet, c: Grid) -> Number:
    variances = [c[j][j] for j in range(len(c))]
    trace = Number(sum(variance.value for variance in variances), "total.0.0")
    sheet.derive(trace, "trace", "The total variance. It is the sum of the diagonal of C.", total(variances))
    return trace


def write_total_without_c(sheet: Sheet, Y: Matrix, y: Grid) -> Number:
    cells = [cell for row in y for cell in row]
    whole = Number(float(np.sum(Y**2)) / sheet.setting.divisor, "total.0.0")
    about = "The total variance. Add up the squares of all the values, and divide by the divisor."
    sheet.derive(whole, "total", about, over(weighted_sum(cells, cells), sheet.setting.divisor))
    return whole
