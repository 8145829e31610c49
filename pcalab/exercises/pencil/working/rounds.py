"""Two-way weighted summation, written out one round at a time."""

from dataclasses import dataclass, replace

import numpy as np

from pcalab import steps, twws
from pcalab.exercises.pencil.working import lines
from pcalab.exercises.pencil.working.lines import Line, Link, equation, less, over, root, signed, times, weighted_sum
from pcalab.exercises.pencil.working.numbers import NOISE, Grid, Number, column, grid_of, subscript
from pcalab.exercises.pencil.working.sheet import Sheet
from pcalab.safeguards.validation import Matrix, Vector

LESSON_START = (0.5, -0.5, 0.5, 0, 0.5)
MOST_ROUNDS = 1000
TOLERANCE = 1e-12  # So fine that the last round shows the solver's very digits.
LEAST_OVERLAP = 1e-3  # A start that holds less of an axis could lead to the wrong one.


@dataclass(frozen=True)
class Search:
    """One axis's t, from the start to the last round."""

    path: list[Vector]
    earlier: Matrix
    is_settled: bool


@dataclass(frozen=True)
class Ending:
    """What a round leaves for the final scaling."""

    u: list[Number]
    t: list[Number]
    s: Number


def start_for(wanted: Vector, Y: Matrix, earlier: Matrix) -> Vector:
    """Keep the wanted start unless it is unlucky. The solver only says whether it holds any of the next axis."""
    rest = Y - earlier @ (earlier.T @ Y)
    scores = rest @ steps.decompose_svd(rest)[1][:, 0]
    t, draws = wanted, np.random.default_rng(0)
    while len(t) != len(scores) or abs(t @ scores) < LEAST_OVERLAP * twws.length(scores):
        t = draws.normal(size=len(scores))
        t = t / twws.length(t)
    return t


def searches(Y: Matrix, k: int, start: Vector) -> list[Search]:
    found, earlier = [], np.empty((len(Y), 0))
    for _ in range(k):
        t = start_for(start, Y, earlier)
        second = twws.one_round(Y, t, earlier)[1]  # The start is left uncleaned, so round 1 shows Gram-Schmidt at work.
        later = list(twws.rounds(Y, start=second, earlier=earlier, tolerance=TOLERANCE, max_rounds=MOST_ROUNDS - 1))
        found.append(Search([t, second, *(state.t for state in later)], earlier, later[-1].converged))
        if not later[-1].converged:
            break
        earlier = np.column_stack([earlier, later[-1].t])
    return found


def as_column(key: str, values: Vector) -> list[Number]:
    return column(grid_of(key, values[:, None], NOISE * np.abs(values).max()), 0)


def of_round(id: str, axis: int, round: int) -> str:
    """Return the address of a number in a round that is not on show."""
    return f"{id}@{axis}.{round}"


def carry_over(sheet: Sheet, t: Number, symbol: str, about: str, axis: int, round: int) -> None:
    source = of_round(f"new.{t.id.split('.')[1]}.0", axis, round)
    line = Line([f"From round {round}: new t = ", Link(t.text, source)], [source])
    sheet.note(t, symbol, about, line)


def write_round(sheet: Sheet, Y: Matrix, y: Grid, search: Search, finished: list[Ending]) -> Ending:
    old = search.path[sheet.round - 1]
    variable_scores, new, size = twws.one_round(Y, old, search.earlier)
    t, z, new_t = as_column("t", old), as_column("z", Y @ variable_scores), as_column("new", new)
    [u] = grid_of("u", variable_scores, NOISE * np.hypot.reduce(Y, axis=0))
    for j, name in enumerate(sheet.setting.names):
        about = f"The variable score of {name}. Multiply each value in its column by t, and add up."
        sheet.derive(u[j], f"u{subscript(j)}", about, weighted_sum(column(y, j), t))
    for i in range(len(Y)):
        symbol, about = f"t{subscript(i)}", f"The score of sample {i + 1} as this round begins"
        if sheet.round == 1:
            sheet.note(t[i], symbol, f"{about}. In round 1, it is only a guess.")
        else:
            carry_over(sheet, t[i], symbol, f"{about}.", sheet.axis, sheet.round - 1)
        about = f"A new score for sample {i + 1}. Multiply each value in its row by u, and add up."
        sheet.derive(z[i], f"z{subscript(i)}", about, weighted_sum(y[i], u))
    if finished:
        z = write_gram_schmidt(sheet, z, as_column("rest", new * size), finished)
    s = Number(size, "s.0.0")
    sheet.derive(s, "s", f"The length of {'the rest of ' if finished else ''}z.", lines.length(z))
    for i in range(len(Y)):
        about = f"The score of sample {i + 1}, divided by s so that the new t has length 1."
        sheet.derive(new_t[i], f"new t{subscript(i)}", about, over(z[i], s))
    return Ending(u, new_t, s)


def write_gram_schmidt(sheet: Sheet, z: list[Number], rest: list[Number], finished: list[Ending]) -> list[Number]:
    sums = [sum(a.value * b.value for a, b in zip(ending.t, z, strict=True)) for ending in finished]
    [overlaps] = grid_of("overlap", sums, z[0].noise)
    for a, ending in enumerate(finished):
        about = f"The overlap (dot product) of z with the final t of PC{a + 1}. It says how much of that t is in z."
        sheet.derive(overlaps[a], f"overlap{subscript(a)}", about, weighted_sum(ending.t, z))
    for i, number in enumerate(rest):
        parts = [times(overlap, ending.t[i]) for overlap, ending in zip(overlaps, finished, strict=True)]
        about = f"The Gram-Schmidt step for sample {i + 1}. Subtract from z the part that belongs to each earlier axis."
        sheet.derive(number, f"rest{subscript(i)}", about, less(z[i], *parts))
    return rest


def write_finished(sheet: Sheet, Y: Matrix, search: Search, a: int) -> Ending:
    variable_scores, last, size = twws.one_round(Y, search.path[-2], search.earlier)
    t = [Number(value, f"found.{i}.{a}", NOISE) for i, value in enumerate(last.tolist())]
    for i, number in enumerate(t):
        about = f"The final t of PC{a + 1}, for sample {i + 1}."
        carry_over(sheet, number, f"t{subscript(i)} of PC{a + 1}", about, a, sheet.rounds[a])
    u = [replace(u, id=of_round(f"u.0.{j}", a, sheet.rounds[a])) for j, u in enumerate(as_column("", variable_scores))]
    return Ending(u, t, Number(size, of_round("s.0.0", a, sheet.rounds[a])))


def write_final_scaling(sheet: Sheet, endings: list[Ending], is_final: bool) -> list[Number]:
    scores = np.array([[u.value for u in ending.u] for ending in endings]).T
    sizes = np.hypot.reduce(scores, axis=0)
    signs = steps.axis_signs(scores / sizes)
    U = scores / sizes * signs
    F = np.array([[t.value * ending.s.value**0.5 for t in ending.t] for ending in endings]).T * signs
    [values] = grid_of("L", [ending.s.value / sheet.setting.divisor for ending in endings])
    u, f = grid_of("U", U, NOISE), grid_of("F", F, NOISE * np.abs(F).max(axis=0))
    for a, ending in enumerate(endings):
        is_shown = a == len(endings) - 1
        when = ", from its last round" if not is_shown else "" if is_final else ", as estimated in this round"
        flip = " The sign rule flips it." if signs[a] < 0 else ""
        about = f"The variance along PC{a + 1}{when}. It is s divided by the divisor."
        sheet.derive(values[a], f"λ{subscript(a)}", about, over(ending.s, sheet.setting.divisor))
        size = Number(float(sizes[a]))
        first = [equation("length of u = ", lines.length(ending.u), size)]
        for j, name in enumerate(sheet.setting.names):
            about = f"The weight of {name} in PC{a + 1}{when}. Divide u by its length.{flip}"
            sheet.derive(u[j][a], f"u{subscript(j, a)}", about, over(signed(ending.u[j], signs[a]), size), first)
        for i, t in enumerate(ending.t):
            about = f"The score of sample {i + 1} on PC{a + 1}{when}. Multiply its new t by √s.{flip}"
            sheet.derive(f[i][a], f"f{subscript(i, a)}", about, times(signed(t, signs[a]), root(ending.s)))
    sheet.tables |= {"U": U, "F": F}
    return values


def write_twws(sheet: Sheet, Y: Matrix, y: Grid, k: int) -> tuple[list[Number], bool]:
    """Write one round of the search for k axes. Return the eigenvalues so far, and whether they are final."""
    found = searches(Y, k, np.array(sheet.setting.start or LESSON_START))
    sheet.rounds = [len(search.path) - 1 for search in found]
    sheet.axis = min(sheet.setting.axis, len(found) - 1)
    sheet.round = min(sheet.setting.round, sheet.rounds[sheet.axis])
    search = found[sheet.axis]
    if not search.is_settled:
        sheet.remarks.append(
            f"PC{sheet.axis + 1} does not converge in {MOST_ROUNDS} rounds, because the next eigenvalue is almost "
            "equal to its own. So these numbers are only estimates."
        )
    is_final = search.is_settled and sheet.round == sheet.rounds[sheet.axis]
    finished = [write_finished(sheet, Y, found[a], a) for a in range(sheet.axis)]
    ending = write_round(sheet, Y, y, search, finished)
    return write_final_scaling(sheet, [*finished, ending], is_final), is_final
