"""Every written line checks by hand, and the numbers in the tables are those of an independent PCA."""

import re
from dataclasses import replace
from decimal import Decimal, localcontext

import numpy as np
import pytest
from common import A, some_in_full
from sklearn.decomposition import PCA

from pcalab.exercises.pencil.working.layout import stacks_of
from pcalab.exercises.pencil.working.sheet import Setting
from pcalab.exercises.pencil.working.typed import cell_for
from pcalab.exercises.pencil.working.whole import work_out

QUADRATS = [[5, 5], [19, 3], [20, 10], [27, 9], [29, 23]]
NUMBER = r"\d+(?:\.\d+)?(?:e-?\d+)?"
LAST = 10**6


def sheet_for(X, **options):
    return work_out(Setting([[cell_for(value) for value in row] for row in X], "abcd"[: len(X[0])], **options))


def calculated(text):
    """Read the text as a calculator would, knowing nothing of how it was made."""
    code = re.sub(r"(?<=[\d)])\(", "*(", text.replace("−", "-"))
    code = re.sub(NUMBER, r"D('\g<0>')", re.sub(rf"√({NUMBER})", r"√(\1)", code))
    for sign, python in {"×": "*", "÷": "/", "²": "**2", "√": "root"}.items():
        code = code.replace(sign, python)
    with localcontext(prec=80):
        return eval(code, {"D": Decimal, "root": Decimal.sqrt})


def half_a_last_digit(text):
    return Decimal(5).scaleb(Decimal(text.replace("−", "-")).as_tuple().exponent - 1)


def checks_by_hand(line):
    for part in line.split(";  "):
        work, sign, result = re.fullmatch(r".+?(?: =|:) (.+) ([=≈]) (\S+)", part).groups()
        error = abs(calculated(work) - calculated(result))
        if not (error == 0 if sign == "=" else 0 < error <= half_a_last_digit(result)):
            return False
    return True


@pytest.mark.parametrize(
    ("line", "is_right"),
    [
        ("c₁₂ = ((−15)(−5) + 0 + 7(−1)) ÷ 4 = 17", True),
        ("c₁₂ = ((−15)(−5) + 0 + 7(−1)) ÷ 4 ≈ 17", False),
        ("d = √2 × 1.5e−3 ≈ 0.00212", True),
        ("d = √2 ≈ 1.42", False),
        ("d = √2 = 1.41", False),
        ("Cu: (−2)² = 4;  λu: 2 × 3 = 4", False),
    ],
)
def test_the_check_by_hand_can_fail(line, is_right):
    assert checks_by_hand(line) == is_right


def random_table(rng):
    n, p = rng.integers(2, 9), rng.integers(2, 5)
    kinds = [
        lambda: rng.integers(0, 40, (n, p)),
        lambda: rng.integers(-1, 2, (n, p)),  # full of ties, zeros and constant columns
        lambda: rng.normal(size=(n, p)).round(2),
        lambda: rng.integers(1, 9, (n, p)) * 10.0 ** rng.integers(-5, 6, p),
        lambda: rng.integers(0, 9, (n, p)) + 10 ** rng.integers(3, 7),
        lambda: rng.integers(0, 9, (n, 1)) * rng.integers(-3, 4, p) + (rng.random((n, p)) < 0.1) / 1000,
    ]
    return np.array([[float(cell_for(value)) for value in row] for row in kinds[rng.integers(len(kinds))]()])


@pytest.mark.parametrize("seed", some_in_full(range(24), 2))
def test_every_line_checks_by_hand_and_quotes_the_tables_own_numbers(seed):
    rng = np.random.default_rng(seed)
    for _ in range(25):
        X = random_table(rng)
        options = {"ddof": int(rng.integers(2)), "scale": rng.random() < 0.4, "route": rng.choice(["eigen", "twws"])}
        sheet = sheet_for(X, **options, axis=int(rng.integers(4)), round=int(rng.choice([1, 2, 7, LAST])))
        in_tables = {id for stack in stacks_of(sheet) for table in stack for row in table.ids for id in row}
        assert sheet.entries.keys() <= in_tables
        for id, entry in sheet.entries.items():
            for line in entry.lines:
                assert str(line).startswith(("λ²", "From round")) or checks_by_hand(str(line)), (X, options, str(line))
                for text, source in (token for token in line.tokens if not isinstance(token, str)):
                    assert source in line.sources
                    assert_agree(text, follow(sheet, source)[1].number.text)
            if entry.lines and str(entry.lines[-1]).startswith(f"{entry.symbol} = "):
                assert_agree(str(entry.lines[-1]).split()[-1], entry.number.text)
            else:
                assert id.split(".")[0] in ("X", "t", "found", "L")


def assert_agree(finer, in_table):
    slack = half_a_last_digit(finer) + half_a_last_digit(in_table)
    assert abs(calculated(finer) - calculated(in_table)) <= slack, (finer, in_table)


def table_of(sheet, key, shape):
    texts = [sheet.entries[f"{key}.{i}.{j}"].number.text for i, j in np.ndindex(shape)]
    values = np.reshape([float(calculated(text)) for text in texts], shape)
    return values, np.reshape([float(half_a_last_digit(text)) for text in texts], shape)


@pytest.mark.parametrize("route", ["eigen", "twws"])
@pytest.mark.parametrize("seed", some_in_full(range(4), 1))
def test_both_routes_end_on_scikit_learns_numbers(seed, route):
    rng = np.random.default_rng(seed)
    for _ in range(25):
        X, ddof, scale = (
            rng.integers(0, 60, (rng.integers(3, 9), rng.integers(2, 5))),
            int(rng.integers(2)),
            rng.random() < 0.5,
        )
        sheet = sheet_for(X, ddof=ddof, scale=scale, route=route, axis=LAST, round=LAST)
        if any("does not converge" in remark or "equal" in remark for remark in sheet.remarks):
            continue
        (n, p), k = X.shape, min(len(X) - 1, X.shape[1])
        table = X / X.std(axis=0, ddof=ddof) if scale else X
        theirs = PCA(k, svd_solver="full").fit(table)
        signs = np.sign(np.sum(table_of(sheet, "U", (p, k))[0] * theirs.components_.T, axis=0))
        expected = {
            "L": theirs.explained_variance_[None] * (n - 1) / (n - ddof),
            "share": 100 * theirs.explained_variance_ratio_[None],
            "U": theirs.components_.T * signs,
            "F": theirs.transform(table) * signs,
        }
        for key, values in expected.items():
            shown, slack = table_of(sheet, key, values.shape)
            assert np.all(abs(shown - values) <= np.minimum(slack, abs(values) / 100) + 1e-9), (X, key)
        by_solver = sheet_for(X, ddof=ddof, scale=scale).entries
        for id in (id for id in by_solver if id.split(".")[0] in expected):
            assert sheet.entries[id].number.text == by_solver[id].number.text, (X, id)


def test_the_lines_are_those_of_the_lessons():
    entries = sheet_for(QUADRATS).entries
    assert str(entries["C.0.1"].lines[0]) == "c₁₂ = ((−15)(−5) + (−1)(−7) + 0 + 7(−1) + 9 × 13) ÷ 4 = 48"
    assert list(map(str, entries["L.0.0"].lines[1:])) == [
        "λ² − 150 λ + 3125 = 0",
        "λ₁ = (150 + √(150² − 4 × 3125)) ÷ 2 = 125",
    ]
    sheet = sheet_for(QUADRATS, route="twws", axis=1)
    assert sheet.rounds == [20, 2]
    found = [sheet.entries[id].number.text for id in ("u.0.0", "z.4.0", "overlap.0.0", "rest.0.0")]
    assert found == ["−2.5", "75", "55.90", "37.5"]
    assert [line.count("Cu: ") for line in map(str, sheet_for(A).entries["L.0.1"].lines)] == [1, 1, 1]


def follow(sheet, address):
    """Return the sheet that a link turns to, and the entry there."""
    id, _, place = address.partition("@")
    if place:
        axis, round = map(int, place.split("."))
        sheet = work_out(replace(sheet.setting, axis=axis, round=round))
    return sheet, sheet.entries[id]


TWWS = [{"route": "twws", "axis": axis, "round": round} for axis, round in [(0, 1), (0, 3), (1, 1), (9, LAST)]]


@pytest.mark.parametrize("options", [{}, {"scale": True}, *TWWS])
@pytest.mark.parametrize("X", [QUADRATS, A])
def test_every_link_leads_on_until_the_data_or_the_first_guess(X, options):
    first = sheet_for(X, **options)
    to_visit, ends, seen = [(first, id) for id in first.entries], set(), set()
    while to_visit:
        sheet, address = to_visit.pop()
        if (key := address if "@" in address else f"{address}@{sheet.axis}.{sheet.round}") in seen:
            continue
        seen.add(key)
        sheet, entry = follow(sheet, address)
        links = [token.id for line in entry.lines for token in line.tokens if not isinstance(token, str)]
        to_visit += [(sheet, link) for link in links]
        if not links and not (entry.number.id.startswith("t.") and sheet.round == 1):
            ends.add(entry.number.id)
    assert ends == {f"X.{i}.{j}" for i, j in np.ndindex(np.shape(X))}


@pytest.mark.parametrize("route", ["eigen", "twws"])
@pytest.mark.parametrize(
    ("X", "scale", "words", "eigenvalues"),
    [
        (QUADRATS, False, None, ["125", "25"]),
        ([[1, 0.1], [2, 0.1], [6, 0.1]], False, "b is the same in every sample", ["7", "0"]),
        ([[1, 0.1], [2, 0.1], [6, 0.1]], True, "untick Standardize", []),
        ([[3, 4], [3, 4]], False, "All the samples are the same", []),
        ([[1, 0], [-1, 0], [0, 1], [0, -1]], False, "λ₁ and λ₂ are equal", ["0.667", "0.667"]),
        ([[1, 0, 0], [-1, 0, 0], [0, 1, 0], [0, -1, 0], [0, 0, 3]], False, "λ₂ and λ₃", ["1.8", "0.5", "0.5"]),
        ([[1, 0, 2, 5], [3, 2, 4, 7]], False, "2 samples have only 1 axis", ["8", "0", "0", "0"]),
        ([[1, 2], [2, 4], [3, 6]], False, "computed from the others", ["5", "0"]),
        ([[1e6, 0], [0, 0], [-1e6, 3e-5]], False, "lost in rounding", ["1e12"]),
        ([[3, -1.5], [-3, -0.5], [-3, 0.5], [3, 1.5]], False, None, ["12", "1.67"]),
        ([[1, 3], [-1, 3], [1, -3], [-2, 0], [1, -3]], False, None, None),
        ([[1, 0], [1, 0], [0, 0], [-2, 0.5], [0, 0]], False, None, None),
    ],
)
def test_an_awkward_table_gets_one_sentence(X, scale, words, eigenvalues, route):
    sheet = sheet_for(X, scale=scale, route=route, axis=LAST, round=LAST)
    assert [words in remark for remark in sheet.remarks] == ([True] if words else [])
    found = [entry.number for id, entry in sheet.entries.items() if id.startswith("L.")]
    if eigenvalues is None:
        assert [number.value for number in found] == pytest.approx(np.linalg.eigvalsh(np.cov(np.transpose(X)))[::-1])
    else:
        assert [number.text for number in found] == eigenvalues


def test_a_start_without_the_first_axis_is_replaced():
    sheet = sheet_for(QUADRATS, route="twws", round=LAST, start=[0.5, -0.5, 0, -0.5, 0.5])
    assert sheet.entries["L.0.0"].number.text == "125"


def test_twws_says_so_when_it_does_not_settle():
    sheet = sheet_for([[1000, 0], [-1000, 0], [0, 999], [0, -999]], route="twws", axis=LAST, round=LAST)
    assert "does not converge" in sheet.remarks[0]
    assert "as estimated in this round" in sheet.entries["L.0.0"].about
    assert "L.0.1" not in sheet.entries


@pytest.mark.parametrize(
    "sizes", [(1e6, 1e6, 1e6), (1e-5, 1e-5, 1e-5), (1e5, 1, 30), (1e-5, 1e-2, 1e-3), (1e6, 1e2, 1)]
)
def test_both_sides_of_the_check_print_the_same_number(sizes):
    for seed in range(15):
        X = np.random.default_rng(seed).uniform(1, 9, (6, 3)).round(seed % 5) * sizes
        lines = [str(line) for entry in sheet_for(X).entries.values() for line in entry.lines]
        checks = [line for line in lines if line.startswith("Cu: ")]
        assert checks
        for line in checks:
            left, right = line.split(";")
            assert left.split()[-1] == right.split()[-1] and checks_by_hand(line), line
