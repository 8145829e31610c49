"""Right work keeps its marks through ordinary accidents, and a zero that nothing explains waits for a person."""

import json
import re
import zipfile

import pytest
from common import ROOT
from instructor.grading.examples import (
    add_after,
    answered,
    find,
    grade_class,
    hand_in,
    page,
    read_csv,
    require_nbgrader,
)
from instructor.grading.right_answers import RIGHT

require_nbgrader()

from pcalab_instructor.grading.source.assignment import load_assignment  # noqa: E402

FOLDER = ROOT / "notebooks" / "assignments"
TEMPLATE = FOLDER / "template.ipynb"
FUNCTION = "def total_variance(X):\n    return X.var(axis=0, ddof=1).sum()"
VALUES = "total = total_variance(X)\ndaisies = X[:, 0].var(ddof=1) / total"
BY_HAND = "total, daisies = 150, 0.59"

pytestmark = [pytest.mark.full, pytest.mark.usefixtures("same_code_runs_once")]


def rows_for_tests(folder, source):
    tests = [each.name for each in load_assignment(source, []).questions if each.role == "test"]
    return {
        (row["student"], row["question"]): row for row in read_csv(folder / "out/marks.csv") if row["question"] in tests
    }


@pytest.mark.parametrize("name", RIGHT)
def test_right_work_gets_full_marks_and_no_row(name, tmp_path):
    source = FOLDER / f"{name}.ipynb"
    books = {f"s{i}.ipynb": answered(source, each, me=f"Student {i}") for i, each in enumerate(RIGHT[name])}
    rows = grade_class(source, books, tmp_path)
    for test in (each for each in load_assignment(source, []).questions if each.role == "test"):
        for student, row in rows.items():
            assert float(row[test.name]) == test.points, page(tmp_path, f"feedback/{student}")
    assert not rows_for_tests(tmp_path, source)


def test_accidents_cost_nothing_or_go_to_the_marker(tmp_path):
    def book(function=FUNCTION, values=VALUES):
        return answered(TEMPLATE, [function, values])

    by_a_helper = FUNCTION.replace("X.var(axis=0, ddof=1)", "variances(X)")
    helper = "def variances(X):\n    return X.var(axis=0, ddof=1)"
    lines = "import not_installed\n%matplotlib widget\n%autosave 60\n%no_such_magic\nname = input()"
    unharmed = {
        "own_lines": book(f"{lines}\n{FUNCTION}", f"{lines}\n{VALUES}"),
        "raise_above": book(values=f"raise NotImplementedError()\n{VALUES}"),
        "second_thought": add_after(book(values="total = daisies = 0"), "values_answer", VALUES),
    }
    doubtful = {
        "endless": book("def total_variance(X):\n    while True: pass", BY_HAND),
        "needs_a_module": book(f"from not_installed import variances\n{by_a_helper}"),
        "raise_inside": book(FUNCTION.replace("return", "v =") + "\n    raise NotImplementedError()"),
        "in_place": book(FUNCTION.replace("    return", "    X -= X.mean(axis=0)\n    return")),
        "other_sign": book(FUNCTION.replace("return ", "return -"), BY_HAND),
        "renamed_below": add_after(book(None, BY_HAND), "total_variance_answer", FUNCTION.replace("total_v", "my_v")),
        "in_markdown": add_after(book(None, BY_HAND), "total_variance_answer", FUNCTION, "markdown"),
        "helper_below": add_after(book(by_a_helper, BY_HAND), "explanation", helper),
        "mended_below": add_after(book(FUNCTION.replace(", ddof=1", ""), BY_HAND), "total_variance", FUNCTION),
        "misnamed": book(FUNCTION.replace("total_v", "totl_v")),
    }
    check_cell = find(doubtful.setdefault("in_the_check", book(None)), "total_variance")
    check_cell["source"] = f"{FUNCTION}\n{''.join(check_cell['source'])}"
    final = {
        "blank": book(None, None),
        "emptied": book("def total_variance(X):\n    pass", ""),
        "known_mistake": book(FUNCTION.replace(", ddof=1", "")),
        "shortcut": book("def total_variance(X):\n    return np.cov(X.T).trace()"),
    }
    books = {f"{name}/hw.ipynb": each for name, each in (unharmed | doubtful | final).items()}
    books |= {"module/hw.ipynb": book(f"from my_pca import variances\n{by_a_helper}"), "module/my_pca.py": helper}
    (tmp_path / "class/zipped").mkdir(parents=True)
    with zipfile.ZipFile(tmp_path / "class/zipped/work.zip", "w") as archive:
        archive.writestr("hw.ipynb", json.dumps(books["module/hw.ipynb"]))
        archive.writestr("my_pca.py", "from more import variances")
        archive.writestr("more.py", helper)
    (tmp_path / "roster.txt").write_text("\n".join([*unharmed, *doubtful, *final, "module", "zipped"]))
    rows = grade_class(TEMPLATE, books, tmp_path, "--timeout", "12", "--roster", str(tmp_path / "roster.txt"))

    assert {name for name, row in rows.items() if row["score"] == "4"} == {*unharmed, "module", "zipped"}
    waiting = rows_for_tests(tmp_path, TEMPLATE)
    assert set(waiting) == {(name, "total_variance") for name in doubtful}
    uploaded = {row["student"] for row in read_csv(tmp_path / "out/upload/grades.csv")}
    assert uploaded == rows.keys() - doubtful.keys()
    shown = waiting["needs_a_module", "total_variance"]["answer"]
    assert "No module named 'not_installed'" in shown and "return variances(X).sum()" in shown
    assert FUNCTION.split()[-1] in waiting["in_markdown", "total_variance"]["answer"]
    assert "def variances(X)" in waiting["helper_below", "total_variance"]["answer"]
    assert "Not attempted" not in page(tmp_path, "feedback/raise_inside").partition("2. Two values")[0]

    hand_in(tmp_path / "out", {"marks.csv": "student,question,mark\nin_place,total_variance,1.5"})
    settled = grade_class(TEMPLATE, {}, tmp_path, "--timeout", "12")["in_place"]
    assert (settled["status"], settled["score"]) == ("graded", "3.5")


def test_checks_gathered_in_a_last_cell_go_to_the_marker(tmp_path):
    lesson = ROOT / "notebooks" / "02_covariance.ipynb"

    def ending_in(code):
        book = json.loads(lesson.read_bytes())
        book["cells"].append({"cell_type": "code", "source": code, "metadata": {}})
        return book

    gathered = """letter = "d"
check("match_the_cloud", letter)
letter = [[13, 10], [10, 100]]
check("covariance_by_hand", letter)
check("covariance", lambda Y, ddof: Y.T @ Y / (len(Y) - ddof))"""
    [row] = grade_class(lesson, {"a.ipynb": ending_in(gathered)}, tmp_path).values()
    waiting = rows_for_tests(tmp_path, lesson)
    assert row["status"] == "needs marking"
    assert {question for _, question in waiting} == {"match_the_cloud", "covariance_by_hand", "covariance"}
    assert all('letter = "d"' in each["answer"] for each in waiting.values())


def test_marker_and_student_see_each_kind_of_figure(tmp_path):
    source = FOLDER / "4_analysis.ipynb"
    figure = "import matplotlib.pyplot as plt\nplt.plot([1, 2])"
    ways = {
        "show": 'plots.show(plots.biplot(result, by=sex), alt="Mine")',
        "image": f'{figure}\nplt.savefig("a.png"); plt.close()\nfrom IPython.display import Image\nImage("a.png")',
        "svg": f"%config InlineBackend.figure_format = 'svg'\n{figure}",
        "notebook": f"%matplotlib notebook\n{figure}\nplt.show()",
        "saved": "import not_installed\nnot_installed.plot()",
    }
    books = {name: answered(source, [None, "result = pcalab.pca(adelie)", None, code]) for name, code in ways.items()}
    find(books["saved"], "separation_answer")["outputs"] = [{"data": {"image/png": "QUJD\n"}}]
    find(books["show"], "report")["source"] = "It is **size**: $x^2$ <script>"
    grade_class(source, {f"{name}.ipynb": book for name, book in books.items()}, tmp_path)
    assert page(tmp_path, "answers").count('src="data:image/') == 2 * len(ways)  # Each is beside the report too.
    for name in ways:
        assert len(re.findall('src="data:image/', page(tmp_path, f"feedback/{name}"))) == 1, name
    feedback = (tmp_path / "out/feedback/show.html").read_text(encoding="utf-8")
    assert all(part in feedback for part in ("It is **size**: $x^2$ &lt;script&gt;", "<h2>4. What does PC1 mean?"))
    assert "<script>" not in feedback


def test_a_saved_run_is_not_used_once_a_package_has_been_installed(tmp_path, monkeypatch):
    from pcalab_instructor.grading.running.runner import package_digest

    monkeypatch.setattr("site.getusersitepackages", lambda: str(tmp_path))
    before = package_digest.__wrapped__()
    (tmp_path / "seaborn").mkdir()
    assert package_digest.__wrapped__() != before
