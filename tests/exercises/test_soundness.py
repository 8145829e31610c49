"""`check` against mutants of every worked solution. The inputs and the comparison here owe nothing to its own."""

import copy
import pickle
import warnings

import numpy as np
import pytest
from exercises.mutants import mutants

import pcalab
from pcalab.exercises import EXERCISES, Function, Numbers, check
from pcalab.exercises.machinery.calls import call

FUNCTIONS = [name for name, exercise in EXERCISES.items() if isinstance(exercise.task, Function)]
VALUES = [name for name, exercise in EXERCISES.items() if isinstance(exercise.task, Numbers)]
# Which results the question leaves free to change sign, by position.
FREE_SIGNS = {"decompose": [1], "axes_by_svd": [1], "second_axis": [0], "pca_both_ways": [0, 1], "best_mix": [0]}
FREE_SIGNS["principal_coordinates"] = [0]
TO_TWO_DECIMALS = ["eigen_by_hand", "stick_by_hand"]


def axes(rng, p, k):
    return np.linalg.qr(rng.normal(size=(p, k)))[0] * rng.choice([-1, 1], k)


def table(rng, tall=False, may_be_counts=False):
    """Any shape, with falling eigenvalues, means of either sign, and now and then whole numbers."""
    p = rng.integers(3, 8)
    n = rng.integers(p + 2 if tall else 4, 14)
    k = min(n - 1, p)
    draws = rng.normal(size=(n, k))
    Y = np.linalg.qr(draws - draws.mean(axis=0))[0] * 0.7 ** np.arange(k) @ axes(rng, p, k).T
    X = Y + rng.normal(size=p)
    return (
        (60 * X).round().astype(int if may_be_counts else float) if rng.random() < 0.3 else X * 10 ** rng.uniform(0, 2)
    )


def centered(rng, tall=False):
    X = table(rng, tall)
    return len(X) * X - X.sum(axis=0)


def inputs(name, rng):
    X, tall, Y, tall_Y = (
        table(rng, may_be_counts=name in ("center", "hellinger", "averaging_round", "rda_shares")),
        table(rng, True),
        centered(rng),
        centered(rng, True),
    )
    p, ddof = X.shape[1], int(rng.integers(2))
    k = int(rng.integers(1, p + 1))
    U, F, L = axes(rng, p, k), rng.normal(size=(len(X), k)), np.sort(rng.uniform(0.1, 3, p))[::-1]
    t, mean = axes(rng, len(Y), 1)[:, 0], rng.normal(size=p)
    known = np.random.default_rng(p).random(X.shape) < 0.8
    known[0], known[1, 0] = True, False
    return {
        **dict.fromkeys(["center", "column_means", "standardize", "pca_both_ways", "snv"], (X,)),
        **dict.fromkeys(["decompose", "to_correlations"], (tall_Y.T @ tall_Y,)),
        "covariance": (Y, ddof),
        "axes_by_svd": (tall_Y,),
        "project": (X, mean, U),
        "rebuild": (F, mean, U),
        "twws_round": (Y, t),
        "second_axis": (Y, np.linalg.svd(Y)[0][:, 0] * rng.choice([-1, 1])),
        "correlation_eigenvalues": (tall, ddof),
        "averaging_round": (abs(X) + 1, rng.normal(size=len(X))),
        "rda_shares": (X, rng.permutation(np.arange(len(X)) % max(3, len(X) // 2)) * 2 + 1),
        "principal_coordinates": (np.linalg.norm(X[:, None] - X, axis=2), int(rng.integers(1, 4))),
        "t2_and_q": (X, mean, U[:, : p - 1], L[: min(k, p - 1)]),
        "hellinger": (abs(X) + 1,),
        "scaling_two": (F, L[:k], U),
        "axes_to_keep": (L, np.sort(rng.uniform(0.1, 2.5, p))[::-1]),
        "align": (np.linalg.qr(U + rng.normal(0, 0.3, U.shape))[0] * rng.choice([-1, 1], k), U),
        "unstandardize": (F, U, mean, rng.uniform(0.5, 9, p)),
        "oddest_row": (tall, int(rng.integers(1, tall.shape[1]))),
        "round_in_strips": (X, mean, int(rng.integers(1, 9))),
        "sum_down": (np.where(known, X, -999), 3 * rng.normal(size=len(X)), known),
        "refill_once": (X, known, int(rng.integers(1, min(len(X) - 1, p)))),
        "best_mix": (Y, axes(rng, Y.shape[1], rng.integers(2, min(Y.shape)))),
    }[name]


def define(name, source):
    names = {"np": np, "pcalab": pcalab}
    for other in FUNCTIONS:
        exec(source if other == name else WORKED[other], names)
    return names[name]


WORKED = {name: compile(EXERCISES[name].task.worked(), name, "exec") for name in FUNCTIONS}


def distance(name, function, case, expected):
    """Return the largest error as a fraction of its result's size. A crash or a changed argument is infinitely far."""
    arguments, worst = copy.deepcopy(case), 0
    try:
        with warnings.catch_warnings(action="ignore"):
            got = function(*arguments)
            pairs = zip(got, expected, strict=True) if isinstance(expected, tuple) else [(got, expected)]
            for j, (mine, right) in enumerate(pairs):
                mine = np.asarray(mine, dtype=complex)
                mine = np.squeeze(mine) if np.ndim(right) < 2 else mine
                assert mine.shape == np.shape(right)
                if j in FREE_SIGNS.get(name, []):
                    mine = mine * np.where((mine.real * right).sum(axis=0) < 0, -1, 1)
                worst = np.max([worst, np.max(abs(mine - right)) / (np.max(abs(right)) or 1)])
    except Exception:
        return np.inf
    return worst if np.isfinite(worst) and all(map(np.array_equal, arguments, case)) else np.inf


def verdicts(name):
    """Yield each mutant, how far it is from the solution on a wide family of inputs, and what `check` says."""
    solution = define(name, WORKED[name])
    count = 400 if name in ("oddest_row", "axes_to_keep") else 40  # One whole number says little about a function.
    family = [inputs(name, np.random.default_rng([seed, len(name)])) for seed in range(count)]
    expected = [solution(*case) for case in family]
    for source in mutants(EXERCISES[name].task.worked()):
        with warnings.catch_warnings(action="ignore"):
            mutant, farthest = define(name, source), 0
        for case, right in zip(family, expected, strict=True):
            farthest = max(farthest, distance(name, mutant, case, right))
            if farthest > 1e-3:
                break
        yield source, mutant, farthest, check(name, mutant), family


def remember_model_results(task, monkeypatch):
    """The solution and the named mistakes give the same for each of hundreds of mutants."""
    models, known = [task.solution, *(pitfall.code for pitfall in task.pitfalls)], {}

    def call_once(code, case, *names):
        if code not in models:
            return call(code, case, *names)
        key = code, pickle.dumps(case)
        if key not in known:
            known[key] = call(code, case, *names)
        return known[key]

    monkeypatch.setattr("pcalab.exercises.machinery.functions.call", call_once)


@pytest.mark.parametrize("name", FUNCTIONS)
@pytest.mark.full
def test_a_mutant_passes_exactly_when_it_is_right_and_is_told_nothing_untrue(name, monkeypatch):
    task, faults, wrong = EXERCISES[name].task, [], 0
    remember_model_results(task, monkeypatch)
    for source, mutant, farthest, feedback, family in verdicts(name):
        wrong += farthest > 1e-3
        if farthest > 1e-3 and (feedback.passed or (feedback.verdict.status == "untouched" and not task.planted_bug)):
            faults.append(f"Wrong, but passes:\n{source}")
        if farthest < 1e-9 and not feedback.passed and "(by_sums, by_eigen)" not in source:
            faults.append(f"Right, but gets {feedback.verdict.headline}\n{source}")
        named = [each for each in task.pitfalls if feedback.message.startswith(each.message.partition("{")[0])]
        if named and name != "second_axis":  # What one cleaning does there depends on the table.
            runs = [call(mutant, case) for case in family[:12]]
            if not any(all(task.explains(pitfall, run) for run in runs) for pitfall in named):
                faults.append(f"Not true of other inputs: {feedback.verdict.headline}\n{source}")
    assert wrong > 15
    assert not faults, "\n\n".join(faults)


@pytest.mark.parametrize("factor", [0.999, 1.001])
@pytest.mark.parametrize("name", FUNCTIONS)
def test_a_function_that_is_a_thousandth_off_fails(name, factor):
    task = EXERCISES[name].task
    for place in range(len(task.returns)):

        def answer(*case, place=place):
            results = task.solution(*case)
            if len(task.returns) == 1:
                return results * factor
            return [each * factor if j == place else each for j, each in enumerate(results)]

        assert not check(name, answer).passed


@pytest.mark.parametrize("name", VALUES)
def test_a_number_is_judged_as_closely_as_its_question_asks(name):
    solution = np.array(EXERCISES[name].task.solution, dtype=float)
    written = solution.round(2)
    assert check(name, written).passed
    for place in np.ndindex(solution.shape):
        step = 0.01 if name in TO_TWO_DECIMALS else 0.001 * (abs(written[place]) or 1)
        for sign in (-1, 1):
            off = np.array(written)
            off[place] += sign * step
            assert not check(name, off).passed


@pytest.mark.parametrize("name", VALUES)
def test_a_random_number_is_told_no_story(name):
    task, rng = EXERCISES[name].task, np.random.default_rng(0)
    for value in [task.solution, *(each for each in task.pitfalls.values() if not callable(each))]:
        for _ in range(20):
            guess = (np.array(value) + 0.01) * rng.uniform(1.06, 1.5, np.shape(value))
            feedback = check(name, guess)
            assert not feedback.passed
            assert callable(task.pitfalls.get(feedback.message, print))


def test_the_smallest_failing_input_is_the_one_shown():
    cases = [(np.arange(size, dtype=float),) for size in (9, 2, 4, 6)]
    feedback = Function(lambda x: x.sum(), cases).judge(lambda x: x[:3].sum())
    assert "Given x = [0. 1. 2. 3.]\n" in feedback.detail
