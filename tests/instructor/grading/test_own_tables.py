"""Assignments 5 and 6: answers are judged on the student's own table, and a doubtful name goes to the marker."""

import json
import re

import numpy as np
import pytest
from common import ROOT
from exercises.test_own_data import river
from instructor.grading.examples import answered, find, grade_class, hand_in, page, read_csv, require_nbgrader
from instructor.grading.right_answers import RIGHT
from matplotlib import pyplot

from pcalab.cli import main
from pcalab.exercises import Mistake, own_community

require_nbgrader()

SOURCE = ROOT / "notebooks/assignments/5_community.ipynb"
WORK = RIGHT["5_community"][0]

pytestmark = pytest.mark.full


def test_the_name_is_checked_against_the_roster(tmp_path):
    typed = {"Zoë Peña": " zoe  PENA", "Ann Ash": "Ash, Ann", "Bo Berg": "Ann Ash", "Cy Cole": "...", "Di Dunn": "D"}
    books = {f"{student}.ipynb": answered(SOURCE, WORK, me) for student, me in typed.items()}
    books["Ed Eng.ipynb"] = answered(SOURCE, [])
    roster = hand_in(tmp_path, {"roster.txt": "\n".join([*typed, "Ed Eng"])}) / "roster.txt"
    rows = grade_class(SOURCE, books, tmp_path, "--roster", str(roster))
    assert {name: rows[name]["score"] for name in typed} == dict.fromkeys(typed, "11")
    marks = read_csv(tmp_path / "out/marks.csv")
    doubts = {row["student"]: row["answer"] for row in marks if row["question"] == "whose table"}
    assert doubts.keys() == {"Bo Berg", "Cy Cole", "Di Dunn"}
    assert "another student, Ann Ash" in doubts["Bo Berg"] and "blank" in doubts["Cy Cole"]
    assert {row["student"] for row in read_csv(tmp_path / "out/upload/grades.csv")}.isdisjoint(doubts)
    totals = own_community("Zoë Peña").data.sum(axis=1)
    assert f"Totals run from {totals.min()} to {totals.max()}." in page(tmp_path, "answers")
    assert "Totals run" not in page(tmp_path, "feedback/Di Dunn")

    sheet = tmp_path / "out/marks.csv"
    marked = sheet.read_bytes().replace(b"Bo Berg,whose table,,", b"Bo Berg,whose table,-5,")
    sheet.write_bytes(marked.replace(b"Bo Berg,biplot,,", b"Bo Berg,biplot,1,"))
    grade_class(SOURCE, {"Bo Berg.ipynb": answered(SOURCE, WORK, "Bo Berg")}, tmp_path, "--roster", str(roster))
    assert {row["question"] for row in read_csv(sheet) if row["recheck"]} == {"whose table", "biplot"}


@pytest.fixture(scope="module")
def graded(tmp_path_factory):
    folder, neighbours = tmp_path_factory.mktemp("class"), "counts = own_community('Student 1').data\n" + WORK[0]
    books = {
        "copier.ipynb": answered(SOURCE, [neighbours, *WORK[1:]], "Student 2"),
        "standardized.ipynb": answered(SOURCE, [WORK[0], "prepared = pcalab.standardize(counts)", *WORK[2:]], "Ann"),
        "s1.ipynb": answered(SOURCE, WORK[:1], "ab12"),
        "s2.ipynb": answered(ROOT / "tests/released/format_3/sources" / SOURCE.name, WORK, "ba12"),
    }
    return folder, grade_class(SOURCE, books, folder)


def test_a_neighbours_answers_are_wrong_and_another_transformation_is_charged_once(graded):
    _, rows = graded
    assert float(rows["copier"]["score"]) < 8
    assert rows["standardized"]["score"] == "9"


def test_the_summary_names_honest_students_who_share_a_table(graded):
    folder, _ = graded
    assert "s1 (typed <code>ab12</code>), s2 (typed <code>ba12</code>)" in page(folder, "summary")
    assert "whose table" not in {row["question"] for row in read_csv(folder / "out/marks.csv")}


def test_a_released_handout_is_graded_by_the_present_source(graded):
    _, rows = graded
    assert rows["s2"]["score"] == "11"


RIVER_CELL = """\
import numpy as np

import pcalab
from pcalab import plots
from pcalab.exercises import own_community
from pcalab.tables import read_table


def draw_survey(me):
    fish = read_table("fish.csv")
    return own_community(me, fish.data, fish.labels["reach"])


survey = draw_survey(me)
counts, groups = survey.data, survey.labels["reach"]
print("The sites lie along one river, and the species are fish. The group of a site is its reach.")
counts.assign(total=counts.sum(axis=1), group=groups)
"""


def adapted(folder, fish, reach):
    """Write assignment 5 for a river, by changing one cell."""
    book = json.loads(SOURCE.read_bytes())
    find(book, "setup")["source"] = RIVER_CELL
    table = fish.rename("S{:02}".format).assign(reach=list(reach)).rename_axis("site").round(2)
    return hand_in(folder, {"river.ipynb": book, "fish.csv": table.to_csv()}) / "river.ipynb"


def test_one_cell_adapts_assignment_5_to_a_table_of_another_size(tmp_path):
    source = adapted(tmp_path / "source", *river(18, 9))
    assert main(["assign", str(source), "--out", str(tmp_path / "handout")]) == 0
    assert (tmp_path / "handout/fish.csv").exists()
    assert not re.search("desert|rodent|fence|trap", (tmp_path / "handout/river.ipynb").read_text(encoding="utf-8"))
    work = [text.replace("12", "6").replace("fence", "groups") for text in WORK]
    by_number = [*work[:3], f"{work[3]}richest, twin = int(richest[1:]), twin[1:]"]
    swapped = [*work[:3], f"{work[3]}richest, twin = twin, richest"]
    books = {"ann.ipynb": answered(source, by_number, "1"), "bo.ipynb": answered(source, swapped, "2")}
    assert [row["score"] for row in grade_class(source, books, tmp_path).values()] == ["11", "9"]


def test_assign_refuses_a_table_without_clear_answers(tmp_path, capsys):
    fish, reach = river()
    source = adapted(tmp_path / "source", fish[:11], reach[:11])
    assert main(["assign", str(source), "--out", str(tmp_path / "handout")]) == 1
    assert "It needs at least 12 sites" in capsys.readouterr().err
    assert not (tmp_path / "handout").exists()


SPECTRA = json.loads((SOURCE.parent / "6_spectra.ipynb").read_bytes())
SPECTRA_WORK = RIGHT["6_spectra"][0]


def spectra_marked(me, work):
    """Run assignment 6 with no second tries. Return its names, and the points lost in each test with the complaint."""
    names, lost, answers = {"me": me}, {}, iter(work)
    for cell in (cell for cell in SPECTRA["cells"] if cell["cell_type"] == "code"):
        role = cell["metadata"].get("nbgrader")
        try:
            if role:
                exec(next(answers) if role["solution"] else "".join(cell["source"]), names)
        except Mistake as mistake:
            lost[role["grade_id"]] = (round(role["points"] * (1 - mistake.credit), 2), mistake)
    pyplot.close("all")
    return names, lost


@pytest.mark.parametrize(
    ("old", "new", "test", "points", "complaint"),
    [
        (" / spectrum.std(ddof=1)", "", "scatter", 2, "Also divide each row"),
        ("np.array([standardize_row(row) for row in X_new])", "pcalab.standardize(X_new)", "scatter", 1, "columns"),
        ("outlier_T2, outlier_Q =", "outlier += 1\noutlier_T2, outlier_Q =", "outlier", 1, "Positions start at 0"),
        ("T2[outlier], Q[outlier]", "np.array(judge(Z, pcalab.pca(Z, 4)))[:, outlier]", "outlier", 2, "leave-one-out"),
        ("np.delete(Z, outlier, axis=0)", "Z", "axes", 1, "still in the table"),
        ("<= 0.99", "<= 0.95", "axes", 1, "share below 99%"),
        ("judge_left_out(Z_kept, k)", "judge(Z_kept, model)", "limits", 1, "too low"),
        ("judge(Z_new, model)", "judge(X_new, model)", "verdicts", 2, "and not X_new"),
        ("trusted = [", "trusted = above_T2 + [", "verdicts", 1, "not the right samples"),
        ("wavelengths[np.argmax(parts[spiked])]", "np.argmax(parts[spiked])", "spike", 0.5, "wavelength in nm"),
    ],
)
def test_a_slip_with_the_spectra_is_named_and_charged_once(old, new, test, points, complaint):
    work = [text.replace(old, new) for text in SPECTRA_WORK]
    if test != "spike":  # The spike is where it is, whatever the model, and the student reads it from a plot.
        work[5:] = ["", "spiked, peak = 'N6', 1028"]
    lost = spectra_marked("2", work)[1]
    assert {name: each[0] for name, each in lost.items()} == {test: points}
    assert complaint in str(lost[test][1]) and lost[test][1].is_known


@pytest.mark.parametrize("made", ["pcalab.pca(Z_kept)", "pcalab.pca(Z, k)"])
def test_a_wrong_model_is_pointed_out_where_it_is_made_and_costs_no_later_point(made, capsys):
    cells = ["".join(cell["source"]) for cell in SPECTRA["cells"]]
    names = spectra_marked("2", SPECTRA_WORK)[0]
    assert "own earlier results" not in capsys.readouterr().out
    exec(f"model = {made}\n{SPECTRA_WORK[4]}", names)
    with pytest.raises(AssertionError, match="from Z_kept, with k axes"):
        exec(next(text for text in cells if "one number for each limit" in text), names)
    exec(next(text for text in cells if "def ticked" in text), names)
    assert "own earlier results" in capsys.readouterr().out


def test_a_classmates_answers_and_absurd_limits_earn_little():
    theirs = spectra_marked("5", SPECTRA_WORK)[0]

    def typed(*names):
        return "\n".join(f"{name} = {np.array(theirs[name]).tolist()!r}" for name in names)

    copied = [
        SPECTRA_WORK[0],
        typed("outlier", "outlier_T2", "outlier_Q"),
        "Z_kept = np.delete(Z, outlier, axis=0)\n" + typed("k"),
        "model = pcalab.pca(Z_kept, k)\n" + typed("limit_T2", "limit_Q"),
        typed("above_T2", "above_Q", "trusted"),
        "",
        typed("spiked", "peak"),
    ]
    lost = {name: each[0] for name, each in spectra_marked("2", copied)[1].items()}
    assert [lost[name] for name in ("outlier", "limits", "verdicts", "spike")] == [3, 1, 3, 1]
    lazy = [*SPECTRA_WORK[:3], f"{SPECTRA_WORK[3]}limit_T2 = limit_Q = 1e6", SPECTRA_WORK[4], "", "spiked = peak = 0"]
    assert spectra_marked("2", lazy)[1]["verdicts"][0] == 3
