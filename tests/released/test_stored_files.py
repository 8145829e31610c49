"""What a release wrote opens whole. The files in the format folders are never edited."""

import json
import runpy
import shutil
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from classroom.examples import read_csv, require_nbgrader, snapshot
from common import LESSONS
from matplotlib import pyplot

from pcalab.cli import main
from pcalab.workbench import analyse, project

FIRST = "1_centering_covariance.ipynb"


@pytest.fixture(params=["format_1", "format_2"])
def stored(request, tmp_path, monkeypatch):
    monkeypatch.chdir(shutil.copytree(Path(__file__).with_name(request.param), tmp_path / "stored"))
    return Path()


def test_a_lesson_folder_keeps_its_answer_and_gains_what_it_lacks(stored):
    mine = (stored / "lessons/01_centering.ipynb").read_bytes()
    assert main(["start", "lessons", "--copy-only"]) == 0
    assert (stored / "lessons/01_centering.ipynb").read_bytes() == mine
    assert {path.name for path in LESSONS} <= set(snapshot(stored / "lessons"))
    once = snapshot(stored / "lessons")
    assert main(["start", "lessons", "--copy-only"]) == 0
    assert snapshot(stored / "lessons") == once


def test_a_lesson_copy_runs_and_its_answer_is_right(stored):
    names = {}
    for cell in json.loads((stored / "lessons/01_centering.ipynb").read_bytes())["cells"]:
        if cell["cell_type"] == "code":
            exec("".join(cell["source"]).replace("??", ""), names)
    assert names["check"]("center", names["center"]).passed


def test_a_results_folder_keeps_its_marks_and_its_overruled_test(stored):
    require_nbgrader()
    before = read_csv(stored / "results/grades.csv")
    roster = ["--roster", "roster.csv"] if (stored / "roster.csv").exists() else []
    uploaded = snapshot(stored / "results/upload").get("grades.csv")
    for _ in range(2):
        assert main(["grade", f"sources/{FIRST}", "submissions", "--out", "results", *roster]) == 0
        assert snapshot(stored / "results/upload").get("grades.csv") == uploaded
        for old, new in zip(before, read_csv(stored / "results/grades.csv"), strict=True):
            assert old.items() <= new.items()
        feedback = snapshot(stored / "results/feedback")
        assert b"Say why they differ." in feedback["student_a.html"]
        assert b"Only the divisor is wrong." in feedback["student_b.html"]


@pytest.mark.parametrize("number", "1234")
def test_a_source_gives_the_same_handout(stored, number):
    require_nbgrader()
    [source] = stored.glob(f"sources/{number}_*")
    assert main(["assign", str(source), "--out", "again"]) == 0
    assert snapshot(stored / "again") == {source.name: (stored / "handouts" / source.name).read_bytes()}


def test_a_saved_analysis_repeats_its_scores(stored, monkeypatch):
    monkeypatch.chdir("workbench")
    result = runpy.run_path("analysis.py")["result"]
    pyplot.close("all")
    np.testing.assert_allclose(result.scores, pd.read_csv("scores.csv").filter(regex="^PC"), atol=1e-12)


def test_saved_settings_reopen():
    saved = project.from_folder(Path(__file__).with_name("format_2") / "workbench")
    table = saved.informed(saved.read())
    np.testing.assert_allclose(analyse(table, saved.recipe).result.eigenvalues, np.array([441, 196, 49]) * 0.8)
    assert ("".join(table.labels[saved.view.colour]), saved.view.around) == ("NSNSNS", "hull")
