"""The bundled assignments, with right work in many forms and with single slips."""

import ast
import json
import re

import numpy as np
import pytest
from common import ROOT
from instructor.grading.examples import find, grade_class, page, read_csv, require_nbgrader

import pcalab
from pcalab import datasets
from pcalab.cli import main
from pcalab.exercises import Mistake

require_nbgrader()

# The concept test has its own tests.
SOURCES = sorted(path for path in (ROOT / "notebooks/assignments").glob("*.ipynb") if "concepts" not in path.name)
RELEASED = ROOT / "tests/released/format_1"
EACH = pytest.mark.parametrize("source", SOURCES[:4], ids=lambda path: path.stem)

pytestmark = pytest.mark.full


def cells_of(path, flag):
    cells = json.loads(path.read_bytes())["cells"]
    roles = [(cell, cell["metadata"].get("nbgrader", {})) for cell in cells if cell["cell_type"] == "code"]
    is_wanted = {"answer": lambda role: role["solution"], "test": lambda role: role["grade"] and not role["solution"]}
    return {role["grade_id"]: "".join(cell["source"]) for cell, role in roles if role and is_wanted[flag](role)}


def solved(source, *swaps, **cells):
    """Fill in the handout of the first release, which students may still hold."""
    book = json.loads((RELEASED / "handouts" / source.name).read_bytes())
    for name, text in cells_of(source, "answer").items():
        text = re.sub(r" *### \w+ SOLUTION\n?", "", text)
        for old, new in swaps:
            text = text.replace(old, new)
        find(book, name)["source"] = text
    for name, text in cells.items():
        find(book, name)["source"] = text
    return book


def points(row, source):
    return [float(row[name]) for name in cells_of(source, "test")]


def full_marks(source):
    book = json.loads(source.read_bytes())
    return [find(book, name)["metadata"]["nbgrader"]["points"] for name in cells_of(source, "test")]


def names_in(code):
    nodes = list(ast.walk(ast.parse(code)))
    names = {node.id for node in nodes if isinstance(node, ast.Name)}
    return names | {node.name for node in nodes if isinstance(node, ast.FunctionDef)}


def with_every_name_taken(source, tests):
    """Return answers that keep their own state under each name that the tests use and the answers do not."""
    answers = cells_of(source, "answer")
    taken = sorted(names_in("\n".join(tests.values())) - names_in("\n".join(answers.values())) - {"_run_checks"})
    first = "".join(f"{name} = 'mine'\n" for name in taken)
    relies = f"assert [{', '.join(taken)}] == ['mine'] * {len(taken)}"
    assert len(taken) > 12
    for name, text in answers.items():
        text = re.sub(r"( *)### BEGIN SOLUTION", rf"\1{relies}", text)
        answers[name], first = first + re.sub(r" *### END SOLUTION", "", text), ""
    return answers


@pytest.mark.parametrize("source", SOURCES, ids=lambda path: path.stem)
def test_solutions_earn_every_tested_point_and_a_blank_copy_none(source, tmp_path, capsys):
    assert main(["assign", str(source), "--out", str(tmp_path)]) == 0
    blank = (tmp_path / source.name).read_text(encoding="utf-8")
    assert not any(word in blank for word in ("SOLUTION", "HIDDEN", "MARK SCHEME", "Pitfall", "output_type"))
    assert blank.count("*Precision:*") == len(cells_of(source, "test"))
    books = {"solved.ipynb": json.loads(source.read_bytes()), "blank.ipynb": blank}
    if source in SOURCES[:4]:
        books["old_blank.ipynb"] = json.loads((RELEASED / "handouts" / source.name).read_bytes())
        books["old_names.ipynb"] = solved(source, **with_every_name_taken(source, cells_of(source, "test")))
    rows = grade_class(source, books, tmp_path)
    assert "Warning" not in capsys.readouterr().out
    for student, row in rows.items():
        if "blank" in student:
            assert (row["status"], row["score"]) == ("graded", "0")
            assert page(tmp_path, f"feedback/{student}").count("Not attempted.") == len(row) - 6
        else:
            assert points(row, source) == full_marks(source), page(tmp_path, f"feedback/{student}")
    assert ("data:image/png" in page(tmp_path, "answers")) == (source in SOURCES[3:6])


@EACH
def test_the_grader_keeps_names_apart_even_where_the_source_does_not(source, tmp_path):
    careless = RELEASED / "sources" / source.name
    book = solved(careless, **with_every_name_taken(careless, cells_of(careless, "test")))
    assert points(grade_class(careless, {"a.ipynb": book}, tmp_path)["a"], careless) == full_marks(careless)


@EACH
def test_the_bundled_tests_keep_names_apart_in_one_namespace_as_under_nbgrader(source):
    answers, tests, names = with_every_name_taken(source, cells_of(source, "test")), cells_of(source, "test"), {}
    exec("".join(find(json.loads(source.read_bytes()), "setup")["source"]), names)
    for answer, test in zip(answers.values(), tests.values(), strict=True):
        exec(answer, names)
        before = dict(names)
        exec(test, names)
        assert all(names[name] is before.get(name) for name in names.keys() - {"_run_checks"})


def rounded(source):
    """Every function rounds its results to three decimals."""
    wrap = "_r = lambda v: tuple(np.round(x, 3) for x in v) if type(v) is tuple else np.round(v, 3)\n"
    answers = cells_of(source, "answer")
    return {name: wrap + re.sub(r"return (.*)", r"return _r((\1))", text) for name, text in answers.items()}


CHECKED = "R = Z.T @ Z / (len(Z) - 1)\n    theirs = np.corrcoef(X.T)\n    assert np.allclose(R, theirs)\n    return R"
CORRELATIONS = "return Z.T @ Z / (len(Z) - 1)"
BY_N = ("return s / (len(Y) - 1), u", "return s / len(Y), u")
SETUP = "".join(find(json.loads(SOURCES[2].read_bytes()), "setup")["source"])
CLASSES = {
    0: {
        "checks_itself": ([(CORRELATIONS, CHECKED)], {}, [4, 4, 4, 3]),
        "prints_numpys": (
            [("    Y = X - X.mean", "    print(np.corrcoef(X.T))\n    Y = X - X.mean")],
            {},
            [4, 4, 4, 3],
        ),
        "returns_numpys": ([(CORRELATIONS, CHECKED.replace("return R", "return theirs"))], {}, [4, 0, 4, 3]),
        "cov": ([("total / (n - ddof)", "np.cov(a, b, ddof=ddof)[0, 1]")], {}, [0, 4, 4, 3]),
        "pcalab": ([(CORRELATIONS, "import pcalab; return pcalab.covariance(Z)")], {}, [4, 0, 4, 3]),
        "alias": (
            [
                ("def covariance_of", "from numpy import matmul as mm\ndef covariance_of"),
                ("return total", "return mm(a - mean_a, b - mean_b)"),
            ],
            {},
            [0, 4, 4, 3],
        ),
        "by_n": ([("(n - ddof)", "n")], {}, [2, 4, 4, 3]),
        "one_value": ([], {"two_correlations_answer": "overall = -0.17"}, [4, 4, 4, 1.5]),
        "two_decimals": ([], {"two_correlations_answer": "overall, within_cultivars = -0.17, 0.36"}, [4, 4, 4, 3]),
    },
    1: {"kept_shares": ([("L[:k] / L.sum()", "L[:k] / L[:k].sum()")], {}, [3, 3.33, 4, 3])},
    2: {
        "by_n": ([BY_N], {}, [3, 4, 4, 3]),
        "by_n_then_blank": ([BY_N], {"peel_answer": "", "rounds_needed_answer": "print('later')"}, [3, 4, 0, 0]),
        "by_n_and_no_peeling": ([BY_N, ("Y = Y - np.outer(Y @ u, u)", "pass")], {}, [3, 4, 0, 3]),
        "blank_then_right": ([], {"first_axis_answer": ""}, [3, 0, 4, 3]),
        "rescaled_sums_used_later": (
            [("z = Y.T @ (Y @ u)", "z = two_sums(Y, u)")],
            {"two_sums_answer": "def two_sums(Y, u):\n    z = Y.T @ (Y @ u)\n    return z / np.linalg.norm(z)"},
            [0, 5, 4, 3],
        ),
        "own_import": (
            [("np.linalg.norm", "norm")],
            {"setup": f"from numpy.linalg import norm\n{SETUP}"},
            [3, 5, 4, 3],
        ),
        "model_ratios": ([("L[1] / L[0])\nL =", "0.91)\nL ="), ("L[1] / L[0]", "0.009")], {}, [3, 5, 4, 3]),
    },
    3: {
        "unscaled": ([("scale=True", "scale=False")], {}, [3, 1, 3, 3]),
        "all_species": (
            [("print(largest", "adelie, sex = penguins.data, penguins.labels['sex']\nprint(largest")],
            {},
            [3, 1, 3, 3],
        ),
        "only_the_sexed": (
            [("print(largest", "adelie, sex = adelie[sex.notna()], sex.dropna()\nprint(largest")],
            {},
            [3, 2, 3, 3],
        ),
        "all_species_later": ([("(adelie, 1", "(penguins.data, 1")], {}, [3, 3, 1.5, 3]),
        "unscaled_bootstrap": ([("1, scale=True", "1")], {}, [3, 3, 2.25, 3]),
        "eighty": ([("1, scale=True", "1, scale=True, level=0.8")], {}, [3, 3, 2.25, 3]),
        "model_prose": (
            [],
            {"how_many_answer": "k, low, high = 1, 0.53, 0.63", "separation_answer": "gap = 1.5"},
            [3] * 4,
        ),
    },
}


@pytest.mark.parametrize("number", CLASSES)
def test_right_work_gets_full_marks_and_a_slip_is_charged_once(number, tmp_path):
    source, cases = SOURCES[number], CLASSES[number]
    cases = cases | {"rounded": ([], rounded(source), full_marks(source))}
    books = {f"{name}.ipynb": solved(source, *swaps, **cells) for name, (swaps, cells, _) in cases.items()}
    rows = grade_class(source, books, tmp_path)
    assert {name: points(row, source) for name, row in rows.items()} == {name: case[2] for name, case in cases.items()}
    if number == 2:
        assert "tried again with the model answer to first_axis" in page(tmp_path, "feedback/by_n")
        assert "tried again" not in page(tmp_path, "feedback/by_n_then_blank")
        assert "return s / len(Y), u" in page(tmp_path, "answers")
        assert not any("Written elsewhere" in row["answer"] for row in read_csv(tmp_path / "out" / "marks.csv"))


@pytest.mark.parametrize("source", [SOURCES[3], RELEASED.with_name("format_2") / "sources" / SOURCES[3].name])
def test_any_seeds_95_percent_interval_passes_and_no_80_percent_one(source):
    birds = datasets.penguins()
    adelie, test = birds.data[birds.labels["species"] == "Adelie"], cells_of(source, "test")["how_many"]
    for seed in range(6):
        for level in (0.95, 0.8):
            low, high = np.round(
                pcalab.bootstrap(adelie, 1, scale=True, level=level, seed=seed).shares[:, 0], 2 + seed % 2
            )
            try:
                exec(test, {"k": 1, "low": low, "high": high})
            except Mistake:
                assert level == 0.8
            else:
                assert level == 0.95


def test_a_lesson_is_homework(tmp_path):
    lesson = ROOT / "notebooks" / "02_covariance.ipynb"

    def answered(*swaps, edition=lesson):
        book = json.loads(edition.read_bytes())
        for cell in book["cells"]:
            cell["source"] = "".join(cell["source"])
            for old, new in swaps:
                cell["source"] = cell["source"].replace(old, new)
        return book

    stub = "def covariance(Y, ddof):\n    return ..."
    slip = (stub, stub.replace("...", "Y.T @ Y / (n - ddof)"))
    right = (stub, stub.replace("...", "Y.T @ Y / (len(Y) - ddof)"))
    books = {"a.ipynb": answered(right, ("letter = ...", "letter = 'd'")), "blank.ipynb": answered()}
    books |= {"b.ipynb": answered(slip), "c.ipynb": answered(slip, ('check("covariance", covariance)', ""))}
    books["own_names.ipynb"] = answered(
        (stub, right[1].replace("covariance", "mine")), (", covariance)", ", mine)"), (", letter)", ', "d")')
    )
    books["wrong_one_checked.ipynb"] = answered(("letter = ...", "letter = 'd'"), (", letter)", ', "a")'))
    books["unchecked.ipynb"] = answered(right, ("letter = ...", "letter = 'd'"), ("\ncheck(", "\n# check("))
    books["in_the_prose.ipynb"] = answered(("Which of the four", "I think it is d. Which of the four"))
    books["first_edition.ipynb"] = answered(right, edition=RELEASED / "lessons" / lesson.name)
    books["other.ipynb"] = json.loads((RELEASED / "lessons" / "01_centering.ipynb").read_bytes())
    rows = grade_class(lesson, books, tmp_path)
    found = {name: (row["status"], row["score"], row["max_score"]) for name, row in rows.items()}
    assert found.pop("other") == ("wrong notebook", "", "4")
    assert found.pop("first_edition")[1] == "1"
    assert found.pop("in_the_prose") == ("needs marking", "0", "4")
    scores = {"a": 2, "own_names": 2, "unchecked": 2, "b": 0, "c": 0, "blank": 0, "wrong_one_checked": 0}
    assert found == {name: ("graded", str(score), "4") for name, score in scores.items()}
    assert "2</td><td>covariance</td><td>`n` comes from a cell above" in page(tmp_path, "summary")
