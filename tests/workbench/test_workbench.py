"""The workbench, driven through its controls, against numpy's answers."""

import csv
import html
import io
import json
import random
import re
import runpy
import shutil
import sys
import zipfile
from pathlib import Path
from unittest.mock import Mock

import ipywidgets
import numpy as np
import pandas as pd
import pytest
from common import ROOT, A, aligned
from matplotlib import pyplot
from numpy.testing import assert_allclose
from tables.files import survey_workbook, workbook

from pcalab import datasets
from pcalab.tables import TableError, read_table
from pcalab.widgets.your_data import workbench
from pcalab.workbench import Recipe, analyse, recipe, reopen, save, views

PONDS = """site;pH;depth;nitrate;zone
A;6,5;12;0,42;x
B;;30,5;0,18;y
C;5,9;8;<0,1;x
D;6,8;21;0,7;y
E;7,4;44;0,9;y
F;7;3;2;x
"""
VALUES = np.array([[6.5, 12, 0.42], [np.nan, 30.5, 0.18], [5.9, 8, 0.05], [6.8, 21, 0.7], [7.4, 44, 0.9], [7, 3, 2]])
COMPLETE = np.delete(VALUES, 1, axis=0)


@pytest.fixture
def bench(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    yield workbench()
    pyplot.close("all")


def choose(picker, **choice):
    picker.set_state({"path": ""} | choice | {"count": picker.count + 1})


def confirm(bench, transpose=False):
    assert bench.outcome.readings and bench.picture is None
    bench.confirming.buttons[transpose].click()


def upload_only(bench, text, name="ponds.csv"):
    choose(bench.picker, name=name, content=memoryview(text.encode() if isinstance(text, str) else text))


def upload(bench, text, name="ponds.csv"):
    """Upload a file and, if the workbench asks, say that its samples are in rows."""
    upload_only(bench, text, name)
    if bench.outcome.readings:
        confirm(bench)


def options_of(control):
    options = getattr(control, "options", ())
    return list(options.values() if isinstance(options, dict) else options)


def settings(control):
    return options_of(control) or [True, False]


def press(bench, words):
    [button] = [
        each for pane in ("error", "cautions") for each in bench.panes[pane].buttons if words in each.description
    ]
    button.click()


def page(bench):
    return "".join(pane.value for name, pane in bench.panes.items() if name != "figure" or "<img" not in pane.value)


def test_the_practice_run():
    bench = workbench()
    assert "342 samples</b> (1, 2, 3, …) × <b>5 variables</b> (bill_length_mm, " in page(bench)
    assert 'Left out: 2 samples ("4", "272")' in html.unescape(page(bench))
    assert bench.panes["cautions"].value.count("<li>") == 2
    assert "&#34;year&#34; may be an identifier" in page(bench)
    assert "&#34;body_mass_g&#34; alone" in page(bench)
    bench.choices["transform"].value = "standardize"
    assert abs(bench.analysis.result.eigenvector_table()["PC2"]).idxmax() == "year"
    press(bench, "Leave it out")
    assert bench.choices["without_variables"].value == ("year",)
    assert "pcalab-caution" not in page(bench)
    assert "1 by the broken stick, 1 by parallel analysis" in page(bench)


@pytest.mark.parametrize(
    ("choices", "expected"),
    [
        ({}, COMPLETE),
        ({"gaps": "drop columns"}, VALUES[:, 1:]),
        ({"gaps": "fill with the mean"}, np.nan_to_num(VALUES, nan=6.72)),
        ({"gaps": "fill with a value", "fill": 7.5}, np.nan_to_num(VALUES, nan=7.5)),
        (
            {"low_values": "zero", "transform": "log", "zeros": "add 1"},
            np.log10(1 + np.where(COMPLETE == 0.05, 0, COMPLETE)),
        ),
        ({"low_values": "drop rows", "method": "twws"}, VALUES[[0, 3, 4, 5]]),
        (
            {"transform": "log", "log_variables": ("nitrate",)},
            np.column_stack([COMPLETE[:, :2], np.log10(COMPLETE[:, 2])]),
        ),
        ({"transform": "log", "ddof": 0}, np.log10(COMPLETE)),
        ({"transform": "standardize", "method": "eigen"}, COMPLETE / COMPLETE.std(axis=0, ddof=1)),
        ({"transform": "Hellinger"}, np.sqrt(COMPLETE / COMPLETE.sum(axis=1, keepdims=True))),
        ({"without_variables": ("pH", "depth"), "without_samples": ("A",)}, VALUES[1:, 2:]),
    ],
)
def test_each_choice_and_the_lines_that_repeat_it(bench, choices, expected):
    upload(bench, PONDS)
    for name, value in choices.items():
        bench.choices[name].value = value
    L, U = np.linalg.eigh(np.atleast_2d(np.cov(expected.T, ddof=choices.get("ddof", 1))))
    scores = (expected - expected.mean(axis=0)) @ U[:, ::-1]
    bench.save_button.click()
    assert_allclose(pd.read_csv("pca_results/analysed.csv", index_col=0), bench.analysis.data)
    for result in (bench.analysis.result, runpy.run_path("pca_results/analysis.py")["result"]):
        assert_allclose(result.eigenvalues, L[::-1])
        assert_allclose(aligned(result.scores, scores), scores, atol=1e-7)
    assert_allclose(
        aligned(pd.read_csv("pca_results/scores.csv", index_col=0).filter(like="PC"), scores), scores, atol=1e-7
    )


def test_a_saved_folder_needs_neither_the_typed_file_nor_its_own_place(bench, tmp_path):
    pd.DataFrame(A.T, index=list("abc"), columns=list("vwxyz")).to_csv(tmp_path / "it's.csv")
    choose(bench.picker, path="it's.csv")
    confirm(bench, transpose=True)
    (tmp_path / "it's.csv").write_text("changed since")
    bench.save_button.click()
    script = shutil.move("pca_results", "elsewhere") + "/analysis.py"
    assert runpy.run_path(script)["result"].eigenvalues[0] == pytest.approx(441)
    assert sys.prefix not in (tmp_path / script).read_text()


@pytest.mark.parametrize(
    ("name", "old", "new"), [("data_ponds.csv", "44", "44,1"), ("analysis.py", "pca(data, 3", "pca(data, 2")]
)
def test_a_saved_script_says_whether_it_gives_the_saved_eigenvalues(name, old, new, tmp_path, capsys, monkeypatch):
    monkeypatch.setattr("pcalab.workbench.saving.views.draw", lambda *_: Mock())
    folder = save(analyse(read_table(PONDS.encode(), name="ponds.csv")), tmp_path / "saved")
    runpy.run_path(folder / "analysis.py")
    assert "the same as the saved ones" in capsys.readouterr().out
    (folder / name).write_text((folder / name).read_text().replace(old, new))
    with pytest.raises(ValueError, match="differ from the saved ones"):
        runpy.run_path(folder / "analysis.py")
    assert "the same as" not in capsys.readouterr().out
    pyplot.close("all")


def test_an_unstated_limit_is_low_and_never_the_mean(bench):
    upload(bench, PONDS.replace("<0,1", "<LOD"))
    bench.choices["gaps"].value = "fill with the mean"
    assert bench.analysis.data.loc["C", "nitrate"] == 0.09
    assert "smallest positive value" in page(bench)


def test_every_control_through_its_range(bench):
    upload(bench, PONDS)
    for control in [*bench.looks.values(), bench.choices["method"], bench.choices["transform"]]:
        for figure in ("biplot", "scores", "loadings") if control in bench.looks.values() else ("scree",):
            bench.looks["figure"].value = figure
            for value in [*settings(control)[1:], settings(control)[0]]:
                control.value = value
                assert "pcalab-stop" not in page(bench), (control.description, value)
    for control in bench.reading.values():
        for index in range(len(getattr(control, "options", ())))[::-1]:
            control.index = index
            assert "Error:" not in page(bench), (control.description, index)
    assert bench.analysis is not None


def test_saving_never_overwrites_and_names_stay_text(bench, tmp_path):
    names = ["=A1", "<b>x</b>", "$a_$", "@cmd", "-1+1"]
    upload(bench, pd.DataFrame(A, index=names, columns=names[:3]).to_csv(index_label="id"), name="../<i>.csv")
    assert "<b>x" not in page(bench)
    assert "<i>" not in page(bench)
    (tmp_path / "pca_results").mkdir()
    (tmp_path / "pca_results/scores.csv").write_text("mine")
    bench.save_button.click()
    assert [path.read_text() for path in (tmp_path / "pca_results").iterdir()] == ["mine"]
    saved = tmp_path / "pca_results-2"
    assert {path.name for path in saved.iterdir()} >= {
        *(f"{name}.csv" for name in ("scores", "loadings", "eigenvalues")),
        *(f"{name}.{kind}" for name in ("scree", "scores", "biplot", "loadings") for kind in ("png", "svg")),
    }
    rows = list(csv.reader((saved / "scores.csv").read_text(encoding="utf-8-sig").splitlines()))
    assert [row[0] for row in rows[1:]] == ["'=A1", "<b>x</b>", "$a_$", "'@cmd", "'-1+1"]
    assert_allclose(pd.read_csv(saved / "loadings.csv")["PC1"], [6, 9, 18])


def test_a_failure_clears_the_stale_result_and_can_be_settled(bench):
    upload(bench, "site\tmass\tlength\nA\t1,250\t3,400\nB\t2,125\t1,875\nC\t4,500\t2,250\n")
    assert "may mean 1250 or 1.25" in bench.panes["error"].value and "decimal=" not in page(bench)
    assert not bench.stage.opening and not bench.panes["code"].value
    assert bench.save_button.disabled
    bench.choices["transform"].value = "log"
    press(bench, "It is 1.25")
    assert bench.reading["decimal"].label == "comma"
    assert bench.analysis.measured.iloc[0, 0] == 1.25
    bench.choices["without_variables"].value = ("mass", "length")
    assert "0 variables are left" in page(bench)
    choose(bench.picker, path="nowhere.csv")
    assert "Check the path" in bench.panes["error"].value
    bench.choices["without_variables"].value = ()
    assert not bench.panes["table"].value and not bench.stage.opening
    assert bench.analysis is None


def test_no_menu_goes_blank(bench):
    upload(bench, PONDS)
    bench.reading["decimal"].value = ","
    upload(bench, pd.DataFrame(A, columns=list("abc")).to_csv(), "other.csv")
    assert (bench.reading["decimal"].label, bench.looks["colour"].label) == ("automatic", "(none)")


def test_other_settings_are_read_and_never_run(bench):
    upload(bench, PONDS)
    bench.reading["other"].value = 'labels=["pH"], last_line=5'
    assert bench.analysis.data.shape == (4, 2)
    assert "labels=['pH'], last_line=5" in html.unescape(page(bench))
    for text in ("header=len('abc')", "heading=2", "3", "a b"):
        bench.reading["other"].value = text
        assert "name=value" in page(bench)


def with_typo(table):
    table = table.copy()
    table.iloc[7, 3] *= 100
    return table


@pytest.mark.parametrize(
    ("table", "words"),
    [
        (with_typo(datasets.tecator().data.iloc[:40, ::10]), "The sample"),
        (datasets.tecator().data.iloc[:40, ::10].assign(run=range(3, 43)), "may be codes"),
        (datasets.tecator().data.iloc[:40, ::10].assign(oven=[1, 2] * 20), "may be codes"),
        (datasets.tecator().data, None),
        (datasets.digits().data.iloc[:300], None),
        (np.sqrt(datasets.portal().data).iloc[:, 1:9], None),
    ],
)
def test_warnings_come_when_they_should(bench, table, words):
    upload(bench, table.to_csv())
    assert words in page(bench) if words else "pcalab-caution" not in page(bench)


@pytest.mark.parametrize(
    ("text", "transform", "words"),
    [
        (PONDS.replace("0,42", "0"), "log", "zeros in &#34;nitrate"),
        (PONDS.replace("7;3;2", "0;0;0"), "Hellinger", "Nothing was counted in &#34;F"),
        (PONDS.replace(";0,", ";<0,"), "none", "Most values of &#34;nitrate"),
    ],
)
def test_warnings_about_the_preparation(bench, text, transform, words):
    upload(bench, text)
    bench.choices["transform"].value = transform
    assert words in page(bench)


def test_a_table_of_100_by_20000(bench, tmp_path):
    X = np.random.default_rng(0).integers(1, 99, (100, 20_000))
    lines = [
        ",".join(["sample", *(f"g{j}x" for j in range(20_000))]),
        *(f"s{i}," + ",".join(map(str, row)) for i, row in enumerate(X)),
    ]
    upload(bench, "\n".join(lines))
    Y = X - X.mean(axis=0)
    assert bench.analysis.result.eigenvalues[0] == pytest.approx(np.linalg.eigvalsh(Y @ Y.T)[-1] / 99)
    bench.looks["colour"].value = "g19999x"
    for figure in ("biplot", "loadings"):
        bench.looks["figure"].value = figure
        assert "<text" in bench.stage.opening["backdrop"]


def test_an_unknown_choice_is_refused():
    with pytest.raises(ValueError, match="'Hellinger'"):
        recipe.Recipe(transform="hellinger")


def first_eigenvalue(bench):
    return bench.analysis.result.eigenvalues[0]


@pytest.mark.parametrize("seed", range(3))
def test_whatever_the_order_of_choices_the_results_are_those_of_the_last_file(bench, seed, tmp_path):
    rng, versions = np.random.default_rng(seed), {}
    for _ in range(10):
        name = rng.choice(["a.csv", "b.csv"])
        if name not in versions or rng.random() < 0.5:
            versions[name] = rng.normal(size=(6, rng.integers(2, 6))).round(2)
        text = pd.DataFrame(versions[name]).add_prefix("v").to_csv()
        (tmp_path / name).write_text(text)
        if rng.random() < 0.5:
            upload(bench, text, name)
        else:
            choose(bench.picker, path=name)
            bench.confirming.buttons[False].click()
        assert first_eigenvalue(bench) == pytest.approx(np.linalg.eigvalsh(np.cov(versions[name].T))[-1])
        assert name in bench.panes["heading"].value
        assert max(bench.looks["axes"].value) <= versions[name].shape[1]
        bench.looks["axes"].index = len(bench.looks["axes"].options) - 1


def test_a_corrected_file_keeps_its_settings_and_another_file_says_that_it_does_not(bench):
    upload(bench, PONDS)
    bench.choices["transform"].value, bench.choices["without_samples"].value = "log", ("A",)
    upload(bench, PONDS.replace("44", "4,4"))
    assert "with changes. Your settings are kept" in page(bench)
    assert (
        bench.analysis.data.loc["E", "depth"] == pytest.approx(np.log10(4.4)) and "A" not in bench.analysis.data.index
    )
    upload_only(bench, PONDS, "june.csv")
    assert "settings were reset" in page(bench)
    confirm(bench)
    assert bench.analysis.data.loc["A", "depth"] == 12


def survey(bench):
    upload(bench, survey_workbook()[0], "survey.xlsx")
    bench.reading["sheet"].value = "counts"
    confirm(bench, transpose=True)
    bench.information.value = "sheet sites"


def test_a_saved_analysis_reopens_whole_from_its_menu_its_path_and_its_zip(bench, tmp_path):
    survey(bench)
    assert re.search(r"would lose \d+ of the 12", page(bench))
    chosen = {
        "gaps": "refill from the axes",
        "fill_axes": 1,
        "transform": "log and standardize",
        "without_samples": ("P3",),
    }
    for name, value in (chosen | {"log_variables": ("Poa", "Carex")}).items():
        bench.choices[name].value = value
    assert bench.looks["colour"].value == "habitat"
    bench.reading["missing"].value, bench.reading["other"].value = "-9 -99", 'encoding="utf-8"'
    bench.looks["outline"].value, bench.looks["axes"].value, bench.looks["arrows"].value = ("ellipse", 0.68), (1, 3), 3
    bench.save_button.click()
    bench.save_button.click()
    assert [path.name for path in tmp_path.iterdir()] == ["pca_results"]
    assert list(pd.read_csv("pca_results/scores.csv", index_col=0)["habitat"].items())[:2] == [
        ("P1", "wet"),
        ("P2", "dry"),
    ]
    assert_allclose(runpy.run_path("pca_results/analysis.py")["result"].scores, bench.analysis.result.scores)
    assert "pca_results/biplot.svg" in zipfile.ZipFile(io.BytesIO(bench.download.content)).namelist()

    saved, figure, download = bench.project(), bench.picture, bench.download.content
    for open_it in (
        lambda other: setattr(other.reopen, "value", "pca_results"),
        lambda other: choose(other.picker, path="pca_results"),
        lambda other: upload(other, download, "pca_results.zip"),
    ):
        open_it(other := workbench())
        assert other.project() == saved
        assert other.picture == figure


def test_a_folder_that_cannot_be_reopened_says_why(bench, tmp_path):
    bench.save_button.click()
    settings_file = tmp_path / "pca_results/settings.json"
    for text, words in [(json.dumps({"format": 99}), "newer pcalab"), ("{", "damaged")]:
        settings_file.write_text(text)
        choose(bench.picker, path="pca_results")
        assert words in page(bench) and bench.analysis is None
    choose(bench.picker, path=str(ROOT / "tests/released/format_1/workbench"))
    assert bench.choices["transform"].value == "log" and len(bench.analysis.data) == 5


def test_groups_from_another_file_must_match_every_name(bench):
    upload(bench, PONDS)
    groups = "pond,bank\n" + "".join(f"{name},{'NS'[j % 2]}\n" for j, name in enumerate("FEDcBA"))
    choose(bench.information_picker, name="banks.csv", content=groups.encode())
    assert '"C" (but there is "c")' in html.unescape(page(bench)) and not bench.stage.opening
    choose(bench.information_picker, name="banks.csv", content=groups.replace("c,", "C,").encode())
    assert "".join(bench.table.labels["bank"]) == "SNSNSN"


def test_constant_columns_are_named_and_dropped_together_and_rare_species_are_no_codes(bench):
    rng = np.random.default_rng(0)
    table = pd.DataFrame(rng.uniform(1, 40, (12, 6)).round(1)).add_prefix("common ")
    upload(bench, table.assign(Ajuga=[1] + [0] * 11, Briza=[0] * 10 + [2, 1], flat=0.1, none=0).to_csv())
    bench.choices["transform"].value = "standardize"
    assert 'left out (2 variables): "flat", "none"' in html.unescape(page(bench))
    assert re.findall(r"(\S+) may be an identifier", html.unescape(page(bench))) == []


def test_spectra_open_on_scores_with_curves(bench):
    upload(bench, datasets.tecator().data.iloc[:30].to_csv(), "meat.csv")
    assert bench.looks["figure"].value == "scores"
    curves, scores = views.draw("scores", bench.analysis, bench.project().view).axes
    assert len(curves.lines[1].get_xdata()) == 100 and scores.get_xlabel().startswith("PC1")


def test_a_choice_outlives_a_slip_in_the_reading_and_a_renamed_column(bench):
    upload(bench, PONDS)
    for name, value in {"transform": "log", "log_variables": ("nitrate",), "without_samples": ("A",)}.items():
        bench.choices[name].value = value
    before = bench.analysis.data
    bench.reading["transpose"].value = True
    bench.reading["transpose"].value = False
    assert bench.analysis.data.equals(before)
    upload(bench, PONDS.replace("nitrate", "NO3"))
    assert 'You chose "nitrate" to be logged' in html.unescape(page(bench))
    assert bench.analysis.data["pH"].equals(before["pH"])
    upload(bench, PONDS)
    assert bench.analysis.data.equals(before)


def test_the_table_itself_is_not_taken_for_its_groups(bench):
    survey(bench)
    bench.information.value = "sheet counts"
    assert "holds the table itself" in page(bench)


def shares(text, **choices):
    return analyse(read_table(text.encode()), Recipe(**choices)).result.explained


def test_a_zero_under_logarithms_is_asked_about_and_then_its_unit_does_not_matter():
    table = pd.DataFrame(np.random.default_rng(0).lognormal(-4, 1, (12, 4)), columns=list("abcd"))
    table.iloc[3, 1] = 0
    with pytest.raises(TableError, match='zeros="not detected".*zeros="gaps".*zeros="add 1"'):
        shares(table.to_csv(), transform="log")
    for zeros, rows in [("not detected", table.replace(0, table["b"].drop(3).min() / 2)), ("gaps", table.drop(3))]:
        L = np.linalg.eigvalsh(np.cov(np.log10(rows).T))[::-1]
        for unit in (1, 1000):
            assert_allclose(shares((unit * table).to_csv(), transform="log", zeros=zeros), L / L.sum())
    counts = datasets.portal().data
    assert_allclose(shares(counts.to_csv(), transform="log"), shares(np.log10(1 + counts).to_csv()))


def test_an_empty_quadrat_has_no_say_under_hellinger():
    counts = datasets.portal().data
    with_empty = pd.concat([counts, 0 * counts[:1].rename({"plot01": "bare"})])
    assert_allclose(shares(with_empty.to_csv(), transform="Hellinger"), shares(counts.to_csv(), transform="Hellinger"))


DOUBTS = pd.DataFrame(np.random.default_rng(0).uniform(1, 30, (12, 4)).round(1), columns=["Ca", "Pb", "Cd", "Zn"])
DOUBTS = DOUBTS.rename(index="w{}".format).rename(index={"w0": "Donner Pass North"}).astype(object)
DOUBTS.iloc[[1, 4], 1], DOUBTS.iloc[[2, 4], 2], DOUBTS.iloc[0, 0], DOUBTS.iloc[5:9, 3] = -2, -0.5, "n.d.", ""
DOUBTS.iloc[3, 0] = "<0.02"


def test_open_questions_come_together_with_their_cells_and_nothing_is_drawn(bench):
    upload(bench, DOUBTS.to_csv())
    assert [each.kind for each in bench.panes["error"].shown] == ["not detected", "negatives", "many gaps"]
    assert "<td>Donner Pass North</td>" in bench.panes["error"].value and "<td>&lt;0.02</td>" in page(bench)
    bench.save_button.click()
    assert bench.save_button.disabled and not bench.stage.opening and not list(Path().iterdir())
    bench.choices["without_variables"].value = ("Pb", "Ca")
    assert bench.panes["error"].shown[0].facts["names"] == ["Cd"]
    press(bench, "A blank means none")
    press(bench, "below a limit of 2")
    assert_allclose(bench.analysis.data, DOUBTS[["Cd", "Zn"]].replace({"": 0, -0.5: 0.25}).astype(float))
    bench.save_button.click()
    assert_allclose(runpy.run_path("pca_results/analysis.py")["result"].scores, bench.analysis.result.scores)
    bench.choices["without_variables"].value = ()
    assert [each.kind for each in bench.panes["error"].shown] == ["not detected"]


def pasted(bench):
    names = {}
    exec(html.unescape(re.search(r"<pre[^>]*>(.*)</pre>", bench.panes["code"].value, re.S)[1]), names)
    pyplot.close("all")
    return names["result"]


def test_a_mistyped_path_loses_nothing_and_another_table_of_that_name_inherits_nothing(bench, tmp_path):
    (tmp_path / "ponds.csv").write_text(PONDS)
    choose(bench.picker, path="ponds.csv")
    confirm(bench)
    bench.choices["transform"].value, bench.reading["missing"].value = "log", "44"
    bench.choices["gaps"].value = "drop rows"
    before = bench.project()
    choose(bench.picker, path="pnods.csv")
    assert bench.save_button.disabled and "pnods.csv" in bench.panes["heading"].value
    choose(bench.picker, path="ponds.csv")
    assert bench.project() == before
    upload(bench, re.sub(r"\d", lambda digit: str(int(digit[0]) % 9 + 1), PONDS))
    assert (bench.choices["transform"].value, bench.reading["missing"].value) == ("none", "")


def test_a_reopened_analysis_keeps_a_change_when_read_again(bench, tmp_path):
    (tmp_path / "notes").write_text("mine")
    for folder, words in [("notes/pca", "is a file"), ("notes", "Saved in notes-2"), ("2026/may/pca", "Saved in")]:
        bench.folder.value = folder
        bench.save_button.click()
        assert words in bench.panes["saved"].value
    other = workbench()
    other.reopen.value = "2026/may/pca"
    other.choices["transform"].value = "standardize"
    other.picker.count += 1
    assert other.analysis.result.scaled
    other.reopen.value = "2026/may/pca"
    assert not other.analysis.result.scaled


def test_a_sample_without_a_group_can_be_left_out_and_a_renamed_sheet_is_asked_for(bench):
    data = [["plot", "a", "b"], *([f"p{i}", i * i % 7, 2.5 * i] for i in range(6))]
    groups = [["plot", "soil"], *([f"p{i}", "xy"[i % 2]] for i in range(5))]
    upload(bench, workbook(data=data, sites=groups), "a.xlsx")
    bench.information.label = "sheet sites"
    assert bench.analysis is None
    press(bench, "To leave them out")
    assert bench.project().view.colour == "soil" and len(pasted(bench).scores) == 5
    upload(bench, workbook(data=data, plots=groups), "a.xlsx")
    assert bench.analysis is None and "no sheet &#34;sites" in page(bench)
    press(bench, 'read "plots"')
    assert bench.project().view.colour == "soil"


def test_answers_about_the_groups_are_saved_with_them(bench):
    data = [["", "a", "b"], *([str(i), i * i % 7 + 0.5, 2.5 * i] for i in range(1, 10))]
    soils = ["clay", None, None, "sand", None, None, "peat", None, None]
    groups = [["No.", "Quadrat", "soil"], *([i + 1, 9 - i, soil] for i, soil in enumerate(soils))]
    upload(bench, workbook(data=data, sites=groups), "a.xlsx")
    press(bench, 'Read "data"')
    confirm(bench)
    bench.information.label = "sheet sites"
    for answer in ('match on "Quadrat"', "holds for the block"):
        assert bench.picture is None
        press(bench, answer)
    bench.save_button.click()
    for table in (bench.table, reopen("pca_results").table, runpy.run_path("pca_results/analysis.py")["table"]):
        assert list(table.labels["soil"]) == ["peat"] * 3 + ["sand"] * 3 + ["clay"] * 3


def test_a_saved_folder_pins_what_the_reader_decided(tmp_path, monkeypatch):
    text = "Ponds\n" + PONDS.replace("21", "-999") + "Total;1;2;3;\n\nSource: ours\n"
    table = read_table(text.encode("cp1252"), name="ponds.csv", leave_out=["Total"])
    analysis = analyse(table, Recipe(gaps="fill with the mean"))
    folder = save(analysis, tmp_path / "saved")
    pinned = {"separator": ";", "decimal": ",", "header": 2, "last_line": 9, "row_names": 1, "transpose": False}
    pinned |= {"labels": ["zone"], "leave_out": ["Total"], "negatives": "numbers"}
    assert pinned.items() <= json.loads((folder / "settings.json").read_bytes())["reading"].items()
    monkeypatch.setattr("pcalab.tables.delimited.choose_separator", lambda _: ",")  # as a later reader might
    for result in (reopen(folder).result, runpy.run_path(folder / "analysis.py")["result"]):
        assert_allclose(result.scores, analysis.result.scores)


def test_names_that_no_font_can_write_are_remarked_on(bench):
    upload(bench, PONDS.replace("depth", "\U0010fffd"))
    bench.save_button.click()
    assert "Install " in page(bench) and "Install " in Path("pca_results/notes.txt").read_text(encoding="utf-8")


def controls_of(bench):
    return bench.panel.controls + ([bench.confirming.names, bench.confirming.labels] if bench.outcome.readings else [])


def view_of(bench):
    controls = [
        (each.value, getattr(each, "options", 0), each.disabled, each.layout.display) for each in controls_of(bench)
    ]
    panes = {name: pane.value for name, pane in bench.panes.items() if name != "code"}
    return controls, panes, bench.save_button.disabled


@pytest.mark.parametrize("seed", range(6))
@pytest.mark.full
def test_after_any_actions_the_view_is_that_of_the_state_alone_and_its_code_gives_its_numbers(bench, seed, tmp_path):
    rng = random.Random(seed)
    files = {"ponds.csv": PONDS.encode(), "doubts.csv": DOUBTS.to_csv().encode(), "survey.xlsx": survey_workbook()[0]}
    for name, content in files.items():
        (tmp_path / name).write_bytes(content)

    def move_a_control():
        control = rng.choice(controls_of(bench))
        if isinstance(control, ipywidgets.Text):
            control.value = rng.choice(["", "", "2", "oops"])
        elif isinstance(control, ipywidgets.SelectMultiple):
            control.value = (rng.choice(options_of(control)),)
        elif isinstance(control, ipywidgets.Dropdown | ipywidgets.Checkbox):
            control.value = rng.choice(settings(control))

    def press_a_button():
        readings = list(bench.confirming.buttons.values()) if bench.outcome.readings else []
        others = [bench.change_button, bench.save_button, bench.save_button]
        rng.choice(readings or bench.panes["error"].buttons or others).click()

    def open_a_file():
        name = rng.choice([*files, "nowhere.csv", *options_of(bench.reopen)[1:]])
        upload(bench, files[name], name) if name in files and rng.random() < 0.5 else choose(bench.picker, path=name)

    for _ in range(25):
        rng.choice([move_a_control, move_a_control, press_a_button, press_a_button, open_a_file])()
        assert all(isinstance(fault, ValueError) for fault in bench.outcome.faults)
        is_waiting = bool(bench.outcome.faults or bench.outcome.readings)
        assert is_waiting == (bench.picture is None) == bench.save_button.disabled
        if bench.picture and rng.random() < 0.4:
            assert_allclose(pasted(bench).eigenvalues, bench.analysis.result.eigenvalues, atol=1e-9)
    other = workbench()
    other.act(lambda _: bench.state)
    assert view_of(other) == view_of(bench)


LOW = b"site,pH,NO3,Pb\na,6.2,<0.5,<LOD\nb,7.1,<LOD,3\nc,6.6,1.95,8\nd,5.9,<2,5\ne,7.4,3.1,4\n"


def test_a_bare_limit_takes_the_smallest_that_its_column_states():
    data = analyse(read_table(LOW)).data
    assert data["NO3"].tolist() == [0.25, 0.25, 1.95, 1, 3.1] and data["Pb"]["a"] == 1.5


def test_an_analysis_in_which_a_bare_limit_took_the_smallest_value_reopens(tmp_path, monkeypatch):
    before = analyse(read_table(LOW)).data
    before.loc["b", "NO3"] = 1.95 / 2
    with monkeypatch.context() as earlier:
        earlier.setattr("pcalab.workbench.preparation.fill_below_limits", lambda *_: before)
        folder = save(analyse(read_table(LOW, name="low.csv")), tmp_path / "saved")
    again = reopen(folder)
    assert again.data.equals(before) and again.table.origin.file.content == LOW
