"""Each name draws its own table, and every draw has clear answers."""

import hashlib
from collections import Counter
from itertools import permutations

import numpy as np
import pandas as pd
import pytest

from pcalab import datasets
from pcalab.exercises import own_community, own_rows, own_spectra
from pcalab.exercises.own_data import community
from pcalab.exercises.spectra import q_limit, t2_limit


def answers_to(counts):
    """Return each answer with its lead over the runner-up, by numpy alone."""
    X = np.array(counts, dtype=float)
    H = np.sqrt(X / X.sum(axis=1, keepdims=True))
    L, U = np.linalg.eigh(np.cov(H.T))
    shares, U = L[::-1] / L.sum(), U[:, :-3:-1]
    p = X.shape[1]
    above = shares - [sum(1 / j for j in range(i, p + 1)) / p for i in range(1, p + 1)]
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


def test_the_desert_draws_are_those_of_release_55dced7_and_have_clear_answers_that_differ():
    surveys = [own_community(f"Student {i}") for i in range(60)]
    text = "".join(survey.data.join(survey.labels).to_csv(lineterminator="\n") for survey in surveys)
    assert hashlib.sha256(text.encode()).hexdigest().startswith("a64a3715252893d4")
    answers = pd.DataFrame([answers_to(survey.data) for survey in surveys])
    for name, given in answers.items():
        assert len(set(given)) >= 3 and max(Counter(given).values()) < 0.6 * len(given), name
    alike = answers.value_counts()
    chance_that_two_share_all = (alike * (alike - 1)).sum() / (60 * 59)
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


def river(sites=30, species=14):
    """Return made-up abundances of fish, each of which has its own best place along a river, and each site's reach."""
    rng, places = np.random.RandomState(1), np.linspace(0, 1, sites)[:, None]
    amounts = rng.lognormal(0, 0.8, (sites, species)) * np.exp(-(((places - rng.uniform(size=species)) / 0.4) ** 2))
    fish = pd.DataFrame(amounts, range(1, sites + 1), [f"fish {j}" for j in range(species)])
    return fish, pd.Series(np.where(places[:, 0] < 0.5, "upper", "lower"), fish.index, name="reach")


@pytest.mark.parametrize(
    ("sites", "species", "unit", "shape"), [(30, 27, 1, (16, 12)), (18, 9, 1e12, (12, 6)), (12, 14, 0.01, (8, 7))]
)
def test_an_instructors_table_gives_clear_answers_at_any_size_and_in_any_unit(sites, species, unit, shape):
    fish, reach = river(sites, species)
    surveys = [own_community(number, fish * unit, reach) for number in range(5)]
    assert {survey.data.shape for survey in surveys} == {shape}
    assert len({tuple(answers_to(survey.data).values()) for survey in surveys}) > 2


def test_a_survey_follows_the_table_and_keeps_each_sites_group():
    fish, reach = river()
    fish.loc[3], fish["fish 2"] = 0, 0
    before, survey = fish.copy(), own_community("Ann", fish, reach[::-1])
    assert fish.equals(before) and 3 not in survey.data.index and "fish 2" not in survey.data
    assert survey.labels["reach"].equals(reach[survey.data.index])
    assert own_community("Ann", fish.drop(3), reach).labels.equals(survey.labels)
    assert own_community("Ann", fish, list(reach)).labels["group"].tolist() == survey.labels["reach"].tolist()
    assert survey.data.corrwith(fish.loc[survey.data.index, survey.data.columns], axis=1).min() > 0.9


FISH, REACH = river()


@pytest.mark.parametrize(
    ("table", "groups", "reason"),
    [
        (FISH * 0 + 5, REACH, "only 0 of 300 trial surveys.*the broken stick did not clearly keep"),
        (FISH * (np.arange(30)[:, None] % 14 == np.arange(14)), REACH, "almost none of the species"),
        (FISH[:11], REACH[:11], "11 sites and 14 species.*at least 12 sites"),
        (FISH.iloc[:, :5], REACH, "30 sites and 5 species"),
        (FISH - 0.001, REACH, "is negative at site"),
        (FISH.mask(FISH > 5), REACH, "fish \\d"),
        (FISH.assign(reach=REACH), REACH, "reach"),
        (FISH.rename(columns={"fish 1": "Fish-0"}), REACH, "Two species are called 'fish 0' and 'Fish-0'"),
        (FISH.rename({2: 1}), REACH, "Two sites are called"),
        (FISH.rename(columns={"fish 1": "?"}), REACH, "a letter or a digit"),
        (FISH.to_numpy(), REACH, "as a DataFrame"),
        (None, REACH, "as a DataFrame"),
        (FISH, None, "a group for each of the table's 30 sites"),
        (FISH, REACH.reset_index(drop=True), "no row called 30"),
        (FISH.T, REACH, "no row called 'fish 0'.*sites in their rows"),
        (FISH, pd.concat([REACH, REACH[:1]]), "Two sites are called"),
    ],
)
def test_a_table_that_cannot_give_clear_answers_is_refused_with_the_reason(table, groups, reason, monkeypatch):
    monkeypatch.setattr(community, "TRIALS", 300)
    with pytest.raises(ValueError, match=reason):
        own_community("Ann", table, groups)


def distances(samples, others, k):
    """Return T², Q and the squared residuals, by numpy alone."""
    _, d, Vt = np.linalg.svd(others - others.mean(axis=0), full_matrices=False)
    Y = samples - others.mean(axis=0)
    F = Y @ Vt[:k].T
    squares = (Y - F @ Vt[:k]) ** 2
    return (len(others) - 1) * ((F / d[:k]) ** 2).sum(axis=-1), squares.sum(axis=-1), squares


def left_out(Z, k):
    return np.array([distances(Z[i], np.delete(Z, i, axis=0), k)[:2] for i in range(len(Z))])


def answers_to_spectra(known, new):
    """Return the answers to assignment 6, and assert all that its text says about every draw."""
    Z, Z_new = (np.array(((table.T - table.T.mean()) / table.T.std()).T) for table in (known, new))
    values = left_out(Z, 4)
    [outlier] = [i for i in range(50) if any(values[i] > 5 * np.delete(values, i, axis=0).max(axis=0))]
    kept = np.delete(Z, outlier, axis=0)
    variances = np.linalg.eigvalsh(np.cov(kept.T))[::-1]
    shares = variances.cumsum() / variances.sum()
    k = np.sum(shares < 0.99) + 1
    assert abs(shares - 0.99).min() > 0.0009
    values = left_out(kept, k)
    limits = np.array([t2_limit(49, k), q_limit(values[:, 1])])
    assert 1 < (values / limits).max() < 3.2
    assert q_limit(distances(kept, kept, k)[1]) < 0.9 * limits[1]
    T2, Q, squares = distances(Z_new, kept, k)
    multiples = np.column_stack([T2, Q]) / limits
    assert np.all((multiples < 0.65) | (multiples > 1.6))
    by_T2, by_Q = (multiples > 1).T
    assert any(by_T2 & ~by_Q) and by_Q.sum() in (2, 3) and not (by_T2 | by_Q)[new.mean(axis=1).argmax()]
    narrow = np.sort(squares, axis=1)[:, -3:].sum(axis=1) / Q
    [spiked] = np.flatnonzero(narrow > 0.5)
    assert by_Q[spiked] and narrow[spiked] > 0.8
    lists = {"above_T2": tuple(new.index[by_T2]), "above_Q": tuple(new.index[by_Q])}
    return {"outlier": outlier, "k": k, "spiked": spiked, "peak": squares[spiked].argmax(), **lists}


def test_the_spectra_have_clear_answers_that_differ():
    answers = pd.DataFrame([answers_to_spectra(*own_spectra(f"Student {i}")) for i in range(10)])
    assert set(answers.pop("k")) == {3, 4}
    assert answers.nunique().min() >= 4 and not answers.duplicated().any()


def test_the_spectra_are_the_same_everywhere_and_do_not_show_which_are_spoiled():
    known, new = own_spectra("12345")
    assert (known.to_numpy().sum(), new.to_numpy().sum()) == pytest.approx((15668.440, 2478.661), abs=0.01)
    assert list(known.index) == list(range(50)) and list(new.index) == [f"N{i}" for i in range(1, 9)]
    drawn, meat = np.vstack([known, new]), np.array(datasets.tecator().data)
    assert np.array_equal(drawn, drawn.round(5))
    assert abs(drawn[:, None] - meat).max(axis=2).min() > 1e-4
