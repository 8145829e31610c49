"""What a release wrote opens whole. The files in the format folders are never edited."""

import json
import runpy
import shutil
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from common import LESSONS
from instructor.grading.examples import read_csv, require_nbgrader, snapshot
from matplotlib import pyplot

from pcalab.cli import main
from pcalab.workbench import reopen, reopening, save

HERE = Path(__file__).parent
ANALYSES = sorted(path.parent for path in HERE.glob("format_*/**/analysis.py"))
SOURCES = sorted(HERE.glob("format_*/sources/*.ipynb"))
FIRST = "1_centering_covariance.ipynb"


@pytest.fixture(params=["format_1", "format_2", "format_3"])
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


def run_with_kept_work(lesson, monkeypatch):
    """Run a lesson of format 3 as far as its last cell with typed work. Return the widgets of those cells."""
    cells = json.loads((HERE / "format_3/lessons" / lesson).read_bytes())["cells"]
    last = max(place for place, cell in enumerate(cells) if "pcalab" in cell["metadata"])
    names, widgets = {}, []
    for cell in cells[: last + 1]:
        if cell["cell_type"] != "code":
            continue
        monkeypatch.setattr("pcalab.widgets.machinery.shell.running_cell", cell["metadata"].copy)
        source = "".join(cell["source"])
        if "pcalab" in cell["metadata"]:
            before, _, last_line = source.rpartition("\n")
            exec(before, names)
            widgets.append(eval(last_line, names))
        else:
            exec(source, names)
    pyplot.close("all")
    return widgets


def test_work_typed_in_the_practice_grid_and_the_glass_box_comes_back(monkeypatch):
    practice, box = run_with_kept_work("12_practice.ipynb", monkeypatch)
    setting = practice.view.setting
    assert (setting["number"], list(setting["typed"].values())) == (2, ["-789"])
    assert "-456" in json.dumps(setting["others"])
    assert box.view.setting["cells"][0][0] == "77"
    assert "<td>-789</td>" in practice.still("") and "<td>77</td>" in box.still("")


def test_an_upload_to_the_workbench_comes_back_with_its_settings(monkeypatch):
    [bench] = run_with_kept_work("11_your_data.ipynb", monkeypatch)
    project = bench.state.project
    assert project.data.content == (HERE / "format_3/workbench/data_ponds.csv").read_bytes()
    assert (project.view.scaling, project.view.around) == (2, "hull")
    assert bench.picture is not None


def test_every_lesson_copy_with_work_in_it_outlives_a_start(tmp_path):
    folder = shutil.copytree(HERE / "format_3/lessons", tmp_path / "lessons")
    mine = {name: content for name, content in snapshot(folder).items() if name.endswith(".ipynb")}
    assert main(["start", str(folder), "--copy-only"]) == 0
    assert len(mine) == 3 and mine.items() <= snapshot(folder).items()


@pytest.mark.full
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


@pytest.mark.full
def test_a_results_folder_remembers_the_file_of_marks_that_it_took_in(tmp_path, monkeypatch):
    require_nbgrader()
    monkeypatch.chdir(shutil.copytree(HERE / "format_3", tmp_path / "stored"))
    sheet = Path("results/marks.csv")
    sheet.write_bytes(sheet.read_bytes().replace(b"student_a,explanation,2,", b"student_a,explanation,4,"))
    files = ["marking/taken_in.json", "marking/not_taken_in.json"]
    for _ in range(2):
        assert main(["grade", f"sources/{FIRST}", "submissions", "--out", "results", "--marks", *files]) == 0
        marks = {row["student"]: row["explanation"] for row in read_csv(Path("results/grades.csv"))}
        assert [marks[f"student_{letter}"] for letter in "abcd"] == ["4", "3", "3", ""]
        assert b"Use the means of the cultivars." in Path("results/feedback/student_c.html").read_bytes()


@pytest.mark.parametrize("source", SOURCES, ids=lambda source: f"{source.parts[-3]}/{source.stem}")
@pytest.mark.full
def test_a_source_gives_the_same_handout(source, tmp_path):
    require_nbgrader()
    assert main(["assign", shutil.copy(source, tmp_path), "--out", str(tmp_path / "again")]) == 0
    assert snapshot(tmp_path / "again") == {source.name: (source.parents[1] / "handouts" / source.name).read_bytes()}


def test_a_saved_analysis_repeats_its_scores(stored, monkeypatch):
    monkeypatch.chdir("workbench")
    result = runpy.run_path("analysis.py")["result"]
    pyplot.close("all")
    np.testing.assert_allclose(result.scores, pd.read_csv("scores.csv").filter(regex="^PC"), atol=1e-12)


@pytest.mark.parametrize(
    ("folder", "factor", "figure", "scaling"), [("format_2", 0.8, "scores", 1), ("format_3", 1, "biplot", 2)]
)
def test_saved_settings_reopen(folder, factor, figure, scaling):
    saved = reopening.from_folder(HERE / folder / "workbench")
    np.testing.assert_allclose(saved.analysis.result.eigenvalues, np.array([441, 196, 49]) * factor)
    view = saved.project.view
    assert "".join(saved.analysis.table.labels[view.colour]) == "NSNSNS"
    assert (view.around, view.figure, view.scaling) == ("hull", figure, scaling)


def eigenvalues_in(folder):
    return pd.read_csv(folder / "eigenvalues.csv")["eigenvalue"]


@pytest.mark.parametrize("folder", ANALYSES, ids=lambda folder: str(folder.relative_to(HERE)))
def test_a_saved_analysis_reopens_from_its_own_data_and_can_be_saved_anew(folder, tmp_path, monkeypatch):
    monkeypatch.setattr("pcalab.workbench.views.figure_names", lambda _: [])
    analysis = reopen(folder)
    assert analysis.table.origin.file.content == next(folder.glob("data_*")).read_bytes()
    anew = save(analysis, tmp_path / "anew")
    for result in (analysis.result, reopen(anew).result, runpy.run_path(anew / "analysis.py")["result"]):
        np.testing.assert_allclose(result.eigenvalues, eigenvalues_in(folder))
    pyplot.close("all")


@pytest.mark.parametrize("name", ["analysis.py", "mine.py"])
def test_an_old_script_gets_the_corrected_reading_whatever_it_is_called(name, tmp_path):
    folder = shutil.copytree(HERE / "format_2/analyses/rivers-1", tmp_path / "saved")
    rivers = pd.read_csv(folder / "data_rivers.csv", index_col=0).apply(pd.to_numeric, errors="coerce")
    rivers.to_csv(folder / "data_rivers.csv")  # Its words would be a question.
    result = runpy.run_path((folder / "analysis.py").rename(folder / name))["result"]
    pyplot.close("all")
    assert (rivers == -999).any(axis=None)
    rivers = rivers.mask(rivers == -999)
    corrected = np.linalg.eigvalsh(rivers.fillna(rivers.mean()).corr())[::-1]
    np.testing.assert_allclose(result.eigenvalues, corrected[:10])


def test_a_saved_analysis_reopens_without_the_questions_that_are_new_since(tmp_path):
    folder = shutil.copytree(HERE / "format_3/workbench", tmp_path / "saved")
    ponds = pd.DataFrame(np.random.default_rng(0).uniform(1, 9, (12, 3)).round(2), columns=["pH", "Ca", "Mg"])
    ponds = ponds.assign(Class=np.repeat([1, 2, 3], 4)).rename(index="pond {}".format)
    ponds.to_csv(folder / "data_ponds.csv", index_label="site")
    saved = np.linalg.eigvalsh(ponds.cov())[::-1]
    pd.DataFrame({"eigenvalue": saved}).to_csv(folder / "eigenvalues.csv")
    settings = json.loads((folder / "settings.json").read_bytes())
    settings["reading"] |= {"labels": [], "last_line": 13}
    (folder / "settings.json").write_text(json.dumps(settings))
    np.testing.assert_allclose(reopen(folder).result.eigenvalues, saved)


def test_a_first_release_script_is_never_run_and_its_typed_path_may_be_gone(tmp_path):
    folder = shutil.copytree(HERE / "format_1/analyses/peaks-0", tmp_path / "saved")
    data = (folder / "data_peaks.csv").rename(tmp_path / "peaks.csv")
    script = (folder / "analysis.py").read_text().replace("'data_peaks.csv'", repr(str(data)))
    (folder / "analysis.py").write_text(script + "raise SystemExit\n")
    for remarks in ([], ["rebuilt"]):
        analysis = reopen(folder)
        np.testing.assert_allclose(analysis.result.eigenvalues, eigenvalues_in(folder))
        assert [remark.kind for remark in analysis.cautions] == remarks
        data.unlink(missing_ok=True)
