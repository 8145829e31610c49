"""From the covariance matrix to the eigenvalues, the eigenvectors, the shares and the scores."""

import math

import numpy as np

from pcalab import steps
from pcalab.exercises.pencil.working import lines
from pcalab.exercises.pencil.working.lines import Line, equation, less, over, root, square, times, total, weighted_sum
from pcalab.exercises.pencil.working.numbers import NOISE, Grid, Number, column, grid_of, subscript
from pcalab.exercises.pencil.working.sheet import Sheet
from pcalab.safeguards.validation import Matrix, Vector

TIED = 1e-7
FAINTEST = 1e-10  # Of the first eigenvalue. A smaller one has too few right digits to show.


def axes_with_variance(C: Matrix) -> tuple[Vector, Matrix]:
    L, U = steps.decompose(C)
    has_variance = L > FAINTEST * L[0]
    return L[has_variance], U[:, has_variance]


def ties_in(L: Vector) -> list[int]:
    """Return the position of each eigenvalue that equals the next."""
    return [a for a in range(len(L) - 1) if L[a] - L[a + 1] <= TIED * L[a]]


def write_axes(sheet: Sheet, c: Grid, trace: Number, L: Vector, U: Matrix) -> tuple[list[Number], Grid]:
    [values], u = grid_of("L", L), grid_of("U", U, NOISE)
    for a, value in enumerate(values):
        if len(c) == 2 and not ties_in(L):
            write_root_of_quadratic(sheet, c, trace, value, a)
            write_direction(sheet, c, value, column(u, a), a)
        else:
            write_check_of_solver(sheet, c, value, column(u, a), a)
    sheet.tables["U"] = U
    return values, u


def write_root_of_quadratic(sheet: Sheet, c: Grid, trace: Number, value: Number, a: int) -> None:
    (c11, c12), (_, c22) = c
    product = Number(c11.value * c22.value - c12.value**2, noise=1e-14 * c11.value * c22.value)
    first = [
        lines.side_by_side(
            equation("λ₁ + λ₂ = ", total([c11, c22]), trace),
            equation("λ₁ × λ₂ = ", less(times(c11, c22), square(c12)), product),
        ),
        Line([f"λ² − {trace.text} λ + {product.text} = 0"], []),
    ]
    spread = root(less(square(trace), times(4, product)))
    about = (
        f"The variance along PC{a + 1}. It is the {('larger', 'smaller')[a]} solution of the characteristic equation."
    )
    twice = less(trace, spread) if a else total([trace, spread])
    sheet.derive(value, f"λ{subscript(a)}", about, over(twice, 2), first)


def write_direction(sheet: Sheet, c: Grid, value: Number, weights: list[Number], a: int) -> None:
    """Row 1 of Cu = λu says that u points along (c₁₂, λ − c₁₁). Row 2 is used where that vector is almost zero."""
    c12, sizes = c[0][1], [math.hypot(c[0][1].value, value.value - c[j][j].value) for j in range(2)]
    row = 0 if sizes[0] > sizes[1] / 100 else 1
    gap = Number(value.value - c[row][row].value, noise=1e-14 * (c[0][0].value + c[1][1].value))
    direction, size = [gap, c12] if row else [c12, gap], Number(sizes[row])
    sign = sum(part.value * weight.value for part, weight in zip(direction, weights, strict=True))
    difference = f"λ{subscript(a)} − c{subscript(row, row)}"
    first = [
        equation(f"{difference} = ", less(value, c[row][row]), gap),
        equation("length = ", lines.length(direction), size),
    ]
    along = f"({difference}, c₁₂)" if row else f"(c₁₂, {difference})"
    left = f"{c[row][0].text} a + {c[row][1].text} b".replace("+ −", "− ")
    rule = f"Row {row + 1} of Cu = λu says {left} = {value.text} {'ab'[row]}"
    flip = " Then flip it, as the sign rule asks." if sign < 0 else ""
    for j, name in enumerate(sheet.setting.names):
        about = f"The weight of {name} in PC{a + 1}. {rule}. So (a, b) has the direction {along}. "
        about += f"Divide that vector by its length.{flip}"
        sheet.derive(weights[j], f"u{subscript(j, a)}", about, over(lines.signed(direction[j], sign), size), first)


def write_check_of_solver(sheet: Sheet, c: Grid, value: Number, weights: list[Number], a: int) -> None:
    rows = []
    for j, name in enumerate(sheet.setting.names):
        stretched = weighted_sum(c[j], weights)
        entry = Number(value.value * weights[j].value, noise=1e-13 * value.value)
        rows.append(lines.two_sides({"Cu: ": stretched, "λu: ": times(value, weights[j])}, entry))
        about = f"The weight of {name} in PC{a + 1}. A solver found it, and row {j + 1} of Cu = λu confirms it."
        sheet.derive(weights[j], f"u{subscript(j, a)}", about, over(stretched, value))
    about = f"The variance along PC{a + 1}. A solver found it, and we can check that Cu = λu, row by row."
    sheet.note(value, f"λ{subscript(a)}", about, *rows)


def with_empty_axes(sheet: Sheet, values: list[Number], trace: Number) -> list[Number]:
    """Add the eigenvalues that are zero."""
    zeros = [Number(0.0, f"L.0.{a}") for a in range(len(values), len(sheet.setting.names))]
    for a, zero in enumerate(zeros, start=len(values)):
        about = f"The earlier axes hold all the variance, so none is left for PC{a + 1}."
        sheet.derive(zero, f"λ{subscript(a)}", about, less(trace, *values))
    return values + zeros


def write_shares(sheet: Sheet, values: list[Number], trace: Number) -> None:
    [shares] = grid_of("share", [100 * value.value / trace.value for value in values])
    for a, value in enumerate(values):
        about = f"The share of PC{a + 1}, in percent. It is the eigenvalue divided by the total variance."
        sheet.derive(shares[a], f"share{subscript(a)}", about, times(over(value, trace), 100))


def write_scores(sheet: Sheet, Y: Matrix, y: Grid, u: Grid) -> None:
    F = steps.project(Y, np.zeros(len(u)), sheet.tables["U"])
    f = grid_of("F", F, NOISE * np.abs(F).max(axis=0))
    kind = "standardized" if sheet.setting.scale else "centered"
    for i, a in np.ndindex(F.shape):
        about = f"The score of sample {i + 1} on PC{a + 1}. Multiply each {kind} value by its weight, and add up."
        sheet.derive(f[i][a], f"f{subscript(i, a)}", about, weighted_sum(y[i], column(u, a)))
    sheet.tables["F"] = F
