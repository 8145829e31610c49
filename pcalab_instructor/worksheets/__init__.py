"""`pcalab worksheet`: a printed sheet with different numbers for each student, and the marker's key."""

import hashlib
import random
from collections.abc import Collection, Iterator
from dataclasses import dataclass
from decimal import Decimal
from itertools import islice
from pathlib import Path

import numpy as np

from pcalab import datasets
from pcalab.exercises.pencil.parts import PARTS, Known
from pcalab.exercises.pencil.problems import Problem, Step
from pcalab.exercises.pencil.working.lines import (
    Line,
    Operation,
    Term,
    ending_for,
    equation,
    line_of,
    over,
    weighted_sum,
)
from pcalab.exercises.pencil.working.numbers import NOISE, Number, grid_of, subscript
from pcalab.exercises.pencil.working.sheet import Sheet
from pcalab.exercises.pencil.working.whole import work_out
from pcalab.files.writing import write_atomically
from pcalab.safeguards.validation import Matrix
from pcalab_instructor import templates_beside

MARKS = {"mean": 1, "Y": 2, "sums": 3, "C": 1, "L": 3, "axis": 3, "f": 2, "F": 4, "u": 2, "z": 2, "s": 1, "new": 1}
# The glass box's lines that the key prints for each table. Those for C hold the sums.
WORKING = {
    "mean": ["mean.0.0", "mean.0.1"],
    "Y": ["Y.0.0"],
    "sums": ["C.0.0", "C.0.1", "C.1.1"],
    "L": ["L.0.0", "L.0.1"],
    "axis": ["U.0.0", "U.1.0"],
    "f": [f"F.{i}.0" for i in range(5)],
    "F": [f"F.{i}.{a}" for a in range(2) for i in range(5)],
    "u": ["u.0.0", "u.0.1"],
    "z": [f"z.{i}.0" for i in range(5)],
    "s": ["s.0.0"],
    "new": ["new.0.0"],
}
QUESTIONS_ON_A_PAGE = 3
MISTAKES_SHOWN = 3
TRIES_FOR_A_NEW_C = 30


@dataclass(frozen=True)
class Answer:
    key: str
    cells: list[list[str]]
    mistakes: dict[str, str]  # what each gives, by its name
    working: list[str]


@dataclass(frozen=True)
class Question:
    number: int
    task: str
    marks: int
    given: dict[str, list[list[str]]]
    answers: list[Answer]


def is_of_standard_difficulty(X: Matrix, any_axis: bool) -> bool:
    """Two-digit counts, variances and covariance, and hardly a zero or a tie to save work."""
    Y, C = X - X.mean(axis=0), np.cov(X.T).round()
    is_plain = len(np.unique(X, axis=0)) == 5 and np.sum(Y == 0) <= 1 and X[:, 0].sum() != X[:, 1].sum()
    suits = abs(C[0, 1]) >= 10 and C[0, 0] != C[1, 1] if any_axis else abs(C[0, 1]) in (12, 24)
    return bool(is_plain and C.diagonal().min() >= 10 and suits)


def tables_for(seed: int, any_axis: bool) -> Iterator[Matrix]:
    """Yield tables that all differ, and whose covariance matrices do for as long as new ones turn up."""
    chance, tables, matrices, tries = random.Random(seed), set[bytes](), set[bytes](), 0
    while True:
        X = datasets.pencil_table(int(chance.random() * 2**32), short_weights=not any_axis).astype(float)
        centered, C = (X - X.mean(axis=0)).tobytes(), np.cov(X.T).round().tobytes()
        if not is_of_standard_difficulty(X, any_axis) or centered in tables:
            continue
        tries += 1
        if tries > TRIES_FOR_A_NEW_C:
            matrices.clear()
        if C not in matrices:
            tables.add(centered)
            matrices.add(C)
            tries = 0
            yield X


def texts(values: Matrix, is_rounded: bool = False) -> list[list[str]]:
    return [[number.text for number in row] for row in grid_of("", values.round(2) if is_rounded else values, NOISE)]


def in_a_line(values: Matrix) -> str:
    rows = texts(values if min(values.shape) > 1 else values.reshape(1, -1), is_rounded=True)
    return "  ".join(f"({', '.join(row)})" for row in rows)


def to_two_decimals(opening: str, term: Term, result: Number) -> Line:
    ending = ending_for(term, result.shown(0)._replace(unit=Decimal("0.01")))
    return line_of(opening, term, *ending) if ending else equation(opening, term, result)


def working_for(key: str, known: Known, sheet: Sheet) -> list[str]:
    """Write each sum so that it ends in the very number that the key's table has."""
    values = grid_of("", known[key].round(2) if PARTS[key].is_rounded else known[key], NOISE)
    written = []
    for id in WORKING["sums" if key == "C" else key]:
        entry, (i, j) = sheet.entries[id], map(int, id.split(".")[1:])
        opening, term, first = f"{entry.symbol} = ", entry.term, entry.lines[:-1]
        assert isinstance(term, Operation)
        if key == "sums":
            opening, term = f"sum{subscript(i, j)} = ", term.parts[0]
        elif key == "C":
            term = over(Number(known["sums"][i, j]), int(known["divisor"].item()))
        elif key == "f":  # The weights may have been rounded.
            term = weighted_sum(grid_of("", known["Y"], NOISE)[i], grid_of("", known["axis"].T)[0])
        written += [*first, to_two_decimals(opening, term, values[i][j])]
    return list(dict.fromkeys(map(str, written)))


def answers_to(problem: Problem, step: Step) -> Iterator[Answer]:
    known, sheet = problem.solved(), work_out(problem.setting(step))
    for key in step.asked:
        mistakes: dict[str, str] = {}
        with np.errstate(invalid="ignore"):
            for name, _, result in PARTS[key].mistakes(known):
                if np.isfinite(result).all() and not np.allclose(result, known[key]) and len(mistakes) < MISTAKES_SHOWN:
                    mistakes.setdefault(name, in_a_line(result))
        yield Answer(key, texts(known[key], PARTS[key].is_rounded), mistakes, working_for(key, known, sheet))


def questions_of(problem: Problem) -> list[Question]:
    known, questions, to_give = problem.solved(), [], problem.given
    for number, step in enumerate(problem.steps, start=1):
        given = {key: texts(known[key]) for key in step.given if key in to_give}
        to_give = [key for key in to_give if key not in given]
        marks = sum(MARKS[key] for key in step.asked)
        questions.append(Question(number, problem.task(step), marks, given, list(answers_to(problem, step))))
    return questions


def set_code(first_table: Matrix, steps: Collection[str]) -> str:
    """Name a set by its numbers. Students see this in place of the seed, from which anyone can make the key."""
    content = repr((first_table.tolist(), sorted(steps)))
    return hashlib.sha256(content.encode()).hexdigest()[:4].upper()


def pages(copies: int, seed: int, steps: Collection[str]) -> dict[str, str]:
    # A student who finds the axis also rounds it. An axis that is given is made of 0.8 and 0.6, and needs no rounding.
    any_axis = "eigenvector" in steps
    tables = list(islice(tables_for(seed, any_axis), copies))
    sheets = [questions_of(Problem(X, steps, rounds_axis=any_axis)) for X in tables]
    page_count = -(-len(steps) // QUESTIONS_ON_A_PAGE)
    values = {
        "sheets": sheets,
        "parts": PARTS,
        "marks": MARKS,
        "seed": seed,
        "per_page": -(-len(steps) // page_count),
        "batch_code": set_code(tables[0], steps),
    }
    jinja = templates_beside(__file__)
    return {name: jinja.get_template(name).render(values) for name in ("worksheets.html", "key.html")}


def write_worksheets(folder: Path, copies: int, seed: int, steps: Collection[str]) -> list[Path]:
    made = {folder / name: page for name, page in pages(copies, seed, set(steps)).items()}
    for path, page in made.items():
        if path.exists() and path.read_bytes() != page.encode():
            raise FileExistsError(f"{path} is from other worksheets, which may be printed. Choose another folder.")
    for path, page in made.items():
        write_atomically(path, page)
    return list(made)
