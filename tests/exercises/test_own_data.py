"""Each name draws its own table, and every draw has clear answers."""

from collections import Counter
from itertools import permutations

import numpy as np
import pandas as pd
import pytest

from pcalab.exercises import own_community, own_rows


def answers_to(counts):
    """Return each answer with its lead over the runner-up, by numpy alone."""
    X = np.array(counts, dtype=float)
    H = np.sqrt(X / X.sum(axis=1, keepdims=True))
    L, U = np.linalg.eigh(np.cov(H.T))
    shares, U = L[::-1] / L.sum(), U[:, :-3:-1]
    above = shares - [sum(1 / j for j in range(i, 13)) / 12 for i in range(1, 13)]
    k = np.flatnonzero(above < 0)[0]
    F = (H - H.mean(axis=0)) @ U
    shadows = F @ U[abs(U[:, 0]).argmax()]
    distances = np.hypot(*(F - F[shadows.argmax()]).T)
    distances[shadows.argmax()] = np.inf
    found = {"k": k}
    assert abs(above[: k + 1]).min() > 0.01
    for name, values, names in [
        ("dominant", X.var(axis=0), counts.columns),
        ("driver", abs(U[:, 0]), counts.columns),
        ("richest", shadows, counts.index),
        ("twin", 1 / distances, counts.index),
    ]:
        assert np.sort(values)[-1] > 1.1 * np.sort(values)[-2], name
        found[name] = names[values.argmax()]
    return found


def test_hundreds_of_draws_have_clear_answers_that_differ():
    answers = pd.DataFrame([answers_to(own_community(f"Student {i}").data) for i in range(300)])
    for name, given in answers.items():
        assert len(set(given)) >= 3 and max(Counter(given).values()) < 0.6 * len(given), name
    chance_that_two_share_all = (answers.value_counts(normalize=True) ** 2).sum()
    assert chance_that_two_share_all < 0.03


def test_case_accents_and_spaces_draw_the_same_table(capsys):
    first = own_community("Zoë de la Peña")
    for spelling in ("ZOE DE LA PENA", " zoe\u0308  delapena ", "de la Peña, Zoë"):
        assert own_community(spelling).data.equals(first.data)
    assert first.labels.index.equals(first.data.index) and not capsys.readouterr().out
    assert own_community("Łukasz Ødegård").data.equals(own_community("Lukasz Odegard").data)
    assert not own_community("s1234").data.equals(own_community("s1243").data)
    assert not own_community("李明").data.equals(own_community("王芳").data)


@pytest.mark.parametrize(
    ("typed", "rows", "catch"),
    [
        (["12345", 12345], [171, 581, 804, 995], 3817),
        (["12354"], [224, 511, 847, 898], 6721),
        (["ab12", "ba12", "a1b2"], [7, 88, 268, 825], 4688),
        (["Chen Ling", "Cheng Lin"], [214, 330, 580, 835], 9262),
        (["김민수", "김수민"], [299, 665, 955, 999], 7849),
    ],
)
def test_handed_in_work_keeps_the_draw_of_release_55dced7(typed, rows, catch):
    for me in typed:
        assert own_rows(np.arange(1000), me, 4).tolist() == rows
        assert own_community(me).data.to_numpy().sum() == catch


def test_student_numbers_with_the_same_digits_draw_different_rows():
    numbers = ["".join(digits) for digits in permutations("01234")]
    assert len({tuple(own_rows(np.arange(300), number, 20)) for number in numbers}) == len(numbers)


@pytest.mark.parametrize("blank", ["...", "", " ", ...])
def test_a_blank_name_is_pointed_out(blank, capsys):
    own_community(blank)
    assert "this is not your table" in capsys.readouterr().out


def test_own_rows_of_any_table():
    table = np.arange(80).reshape(40, 2)
    mine = own_rows(table, "Ann", 10)
    assert len(set(mine[:, 0])) == 10 and np.all(mine[:, 1] == mine[:, 0] + 1)
    assert np.array_equal(own_rows(pd.DataFrame(table), "ann", 10), mine)
    assert not np.array_equal(own_rows(table, "Bo", 10), mine)
    with pytest.raises(ValueError, match="from 1 to 39"):
        own_rows(table, "Ann", 40)
