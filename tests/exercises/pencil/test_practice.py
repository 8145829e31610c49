"""The practice grid calls right work right, and nothing else, on many problems."""

import numpy as np
import pytest
from exercises.pencil.student import GIVEN_BY_STEP, as_typed, work

from pcalab import datasets
from pcalab.exercises.pencil.judging import judge
from pcalab.exercises.pencil.working.whole import work_out
from pcalab.widgets.practice import practice, problem_in

NUMBERS = range(1, 41)


def attempt(step, number, ddof=1, **slips):
    problem = problem_in({"step": step, "number": number, "ddof": ddof})
    return problem, as_typed(work(problem.X, problem.solved()["t"], problem.ddof, **slips), GIVEN_BY_STEP[step])


@pytest.mark.parametrize("short_weights", [False, True])
def test_pencil_tables(short_weights):
    tables = [datasets.pencil_table(seed, short_weights=short_weights) for seed in range(300)]
    for X in tables:
        L, U = np.linalg.eigh(C := np.cov(X.T))
        assert X.shape == (5, 2) and X.dtype.kind == "i" and X.min() >= 0
        for whole in (X.mean(axis=0), C, L, 5 * U * short_weights):
            assert np.allclose(whole, whole.round())
        assert L[0] > 0.5 and abs(U).min() > 0.01
    assert len({X.tobytes() for X in tables}) == 300
    assert len({np.cov(X.T).round().tobytes() for X in tables}) >= 100


def test_a_problem_keeps_its_number():
    assert datasets.pencil_table(1, short_weights=True).tolist() == [[5, 6], [13, 16], [7, 10], [17, 16], [8, 2]]
    assert datasets.pencil_table(7).tolist() == [[10, 15], [8, 21], [20, 7], [9, 12], [8, 15]]


@pytest.mark.parametrize("seed", [-1, 1.5, "7", None, 2**32])
def test_a_bad_seed_is_named(seed):
    with pytest.raises(ValueError, match="seed must be a whole number"):
        datasets.pencil_table(seed)


@pytest.mark.parametrize("step", GIVEN_BY_STEP)
def test_right_work_is_right_with_either_sign_and_any_one_changed_cell_is_not(step):
    rng = np.random.default_rng(0)
    for number in NUMBERS:
        sign = rng.choice([1, -1])
        problem, typed = attempt(step, number, number % 2, axis=lambda u, w, sign=sign: sign * u)
        assert judge(problem, typed).headline == ("right", "Right, in every cell."), (number, typed)
        for cell in rng.choice(list(typed), 3).tolist():
            value = float(typed[cell])
            for wrong in {value + rng.choice([0.02, -0.1, 1, 10]), -value} - {value}:
                judgement = judge(problem, typed | {cell: str(wrong)})
                assert judgement.headline[0] == "wrong", (number, cell, wrong)
                assert judgement.count("wrong") == 1
                assert judgement.marks[cell] == "wrong" or cell.startswith("axis")
            assert judge(problem, typed | {cell: " "}).headline[1].startswith(("Right so far", "Not attempted"))
            assert "not a number" in judge(problem, typed | {cell: "l2"}).remarks[0][1]


def off_by(amount, cells):
    return lambda table, w: table + amount * np.isin(np.arange(table.size), cells).reshape(table.shape)


@pytest.mark.parametrize(
    ("step", "key", "cells"),
    [("chain", key, [0]) for key in ("mean", "Y", "sums", "C", "L")]
    + [
        ("chain", "sums", [1, 2]),
        ("covariance", "sums", [3]),
        ("twws", "u", [1]),
        ("twws", "z", [2]),
        ("twws", "s", [0]),
    ],
)
@pytest.mark.full
def test_a_slip_is_wrong_once_and_carried_after_that(step, key, cells):
    carried = 0
    for number in NUMBERS:
        rounding = dict.fromkeys(["L", "axis"], lambda table, w: table.round(2))
        problem, typed = attempt(step, number, **rounding | {key: off_by(3, cells)})
        judgement = judge(problem, typed)
        wrong = [cell for cell, mark in judgement.marks.items() if mark == "wrong"]
        assert len(wrong) == len(cells) and all(cell.startswith(f"{key}.") for cell in wrong), (number, wrong)
        right = attempt(step, number)[1]
        for cell, mark in judgement.marks.items():
            assert mark != "right" or abs(abs(float(typed[cell])) - abs(float(right[cell]))) < 0.011
            if mark == "carried":
                carried += 1
                assert judge(problem, typed | {cell: "9999"}).marks[cell] == "wrong"
    assert carried >= len(NUMBERS) / 2


@pytest.mark.parametrize(
    ("step", "key", "slip", "words"),
    [
        ("centering", "mean", lambda m, w: w["X"].sum(axis=0) / 4, "divided by 4"),
        ("centering", "Y", lambda Y, w: (w["X"].T - w["X"].mean(axis=1)).T, "means of the rows"),
        ("centering", "Y", lambda Y, w: -Y, "signs are reversed"),
        ("covariance", "sums", lambda S, w: w["X"].T @ w["X"], "not centered"),
        ("covariance", "C", lambda C, w: np.cov(w["X"].T, ddof=0), "divided by 5"),
        ("chain", "C", lambda C, w: w["sums"], "not divided them by anything"),
        ("eigenvalues", "L", lambda L, w: L[:, ::-1], "largest first"),
        ("eigenvalues", "L", lambda L, w: np.diag(w["C"]), "diagonal"),
        ("eigenvector", "axis", lambda u, w: np.linalg.eigh(w["C"])[1][:, :1], "PC2"),
        ("eigenvector", "axis", lambda u, w: 5 * u, "length 1"),
        ("eigenvector", "axis", lambda u, w: u * abs(w["C"][0, 1] / u[0]), "length 1"),
        ("eigenvector", "axis", lambda u, w: u * [[1], [-1]], "tilt"),
        ("scores", "F", lambda F, w: w["X"] @ w["U"], "raw data"),
        ("chain", "f", lambda f, w: -f, "wrong sign"),
        ("twws", "s", lambda s, w: np.sum(w["z"] ** 2), "square root"),
        ("twws", "new", lambda t, w: w["z"], "no rescaling"),
    ],
)
def test_a_usual_mistake_is_named(step, key, slip, words):
    for number in NUMBERS:
        problem, typed = attempt(step, number, **{key: slip})
        assert words in judge(problem, typed).remarks[0][1], number


@pytest.mark.parametrize("step", GIVEN_BY_STEP)
def test_random_numbers_are_neither_right_nor_accused_of_a_usual_mistake(step):
    rng = np.random.default_rng(1)
    for number in NUMBERS:
        problem, typed = attempt(step, number)
        judgement = judge(problem, {cell: f"{float(typed[cell]) + rng.uniform(1, 99):.3f}" for cell in typed})
        assert judgement.count("right") == 0
        assert all(" is wrong" in remark for _, remark in judgement.remarks)


@pytest.mark.parametrize("step", GIVEN_BY_STEP)
def test_the_working_shows_the_problems_own_answers(step):
    grid = practice(step, 77)
    grid.view.setting = grid.view.setting | {"shows_working": True, "ddof": 0}
    entries = grid.children[-1].view.shown["entries"]
    problem = problem_in(grid.view.setting)
    typed = {}
    for cell in attempt(step, 77)[1]:
        id = cell.replace("axis", "U").replace("f.", "F.").replace("sums", "C")
        typed[cell] = str(
            round(
                entries[id]["text"] and float(entries[id]["text"].replace("−", "-")) * (5 if "sums" in cell else 1), 3
            )
        )
    if step == "twws":
        typed["s.0.0"] = f"{problem.solved()['s'].item():.2f}"  # The glass box shows four digits.
    assert judge(problem, typed).headline[0] == "right"
    assert not set(typed) & set(grid.view.shown["given"])


@pytest.mark.parametrize("step", GIVEN_BY_STEP)
def test_what_the_working_shows_is_accepted_and_so_is_what_follows_from_it(step):
    in_the_box = {"axis": "U", "f": "F"}
    for number in range(1, 151):
        problem, typed = attempt(step, number, number % 2)
        entries = work_out(problem.setting(problem.steps[-1])).entries
        for cell in (cell for cell in typed if not cell.startswith("sums")):
            key, _, place = cell.partition(".")
            typed[cell] = entries[f"{in_the_box.get(key, key)}.{place}"].number.text.replace("−", "-")
        variants = [typed, {cell: text.replace(".", ",") for cell, text in typed.items()}]
        for digits in (2, 3) if step == "twws" else ():
            shown = {f"new.{i}.0": float(typed[f"z.{i}.0"]) / float(typed["s.0.0"]) for i in range(5)}
            variants.append(typed | {cell: f"{value:.{digits}f}" for cell, value in shown.items()})
            variants.append(typed | {"s.0.0": f"{problem.solved()['s'].item():.{digits}f}".replace(".", ",")})
        for variant in variants:
            assert judge(problem, variant).headline[0] == "right", (number, variant)


def test_a_small_number_of_the_wrong_sign_is_not_blamed_on_rounding():
    attempts = (attempt("twws", number) for number in range(1, 200))
    problem, typed, cell = next((*each, cell) for each in attempts for cell in each[1] if each[1][cell] == "-0.02")
    assert "wrong sign" in judge(problem, typed | {cell: "0.02"}).remarks[0][1]
