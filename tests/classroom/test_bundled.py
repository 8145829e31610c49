"""The bundled assignments, released and graded."""

import json

import pytest
from classroom.examples import find, hand_in, read_csv, require_nbgrader
from common import ROOT

from pcalab.cli import main

require_nbgrader()

SOURCES = sorted((ROOT / "notebooks" / "assignments").glob("*.ipynb"))


def solved(source, **changes):
    book = json.loads(source.read_text(encoding="utf-8"))
    for name, text in changes.items():
        find(book, name)["source"] = text
    return book


def grade(source, books, tmp_path):
    assert main(["grade", str(source), str(hand_in(tmp_path / "class", books)), "--out", str(tmp_path / "out")]) == 0
    return {row["student"]: row for row in read_csv(tmp_path / "out" / "grades.csv")}


@pytest.mark.parametrize("source", SOURCES, ids=lambda path: path.stem)
def test_solutions_earn_every_tested_point_and_a_blank_copy_none(source, tmp_path, capsys):
    assert main(["assign", str(source), "--out", str(tmp_path)]) == 0
    blank = (tmp_path / source.name).read_text(encoding="utf-8")
    assert not any(word in blank for word in ("SOLUTION", "HIDDEN", "MARK SCHEME", "Pitfall", "output_type"))
    rows = grade(source, {"solved.ipynb": solved(source), "blank.ipynb": blank}, tmp_path)
    assert "Warning" not in capsys.readouterr().out
    by_hand = sum(float(row["max_mark"]) for row in read_csv(tmp_path / "out" / "marks.csv")) / len(rows)
    assert float(rows["solved"]["score"]) == float(rows["solved"]["max_score"]) - by_hand > 0
    assert (rows["blank"]["status"], rows["blank"]["score"]) == ("graded", "0")
    assert "A hidden test failed" not in (tmp_path / "out" / "feedback" / "blank.html").read_text(encoding="utf-8")


def test_shortcuts_gain_nothing(tmp_path):
    bodies = {
        "numpy": "return np.cov(a, b, ddof=ddof)[0, 1]",
        "pcalab": "import pcalab; return pcalab.covariance(pcalab.center(np.c_[a, b]), ddof)[0, 1]",
    }
    books = {
        f"{name}.ipynb": solved(SOURCES[0], covariance_of_answer=f"def covariance_of(a, b, ddof):\n    {body}")
        for name, body in bodies.items()
    }
    rows = grade(SOURCES[0], books, tmp_path)
    for name in bodies:
        assert (rows[name]["covariance_of"], rows[name]["correlations"]) == ("0", "4")
        assert "write that step yourself" in (tmp_path / "out" / "feedback" / f"{name}.html").read_text("utf-8")
