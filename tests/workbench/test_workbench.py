"""The workbench, driven through its controls, against numpy's answers."""

import csv
import runpy
from datetime import datetime

import numpy as np
import pandas as pd
import pytest
from common import A, aligned
from matplotlib import pyplot
from numpy.testing import assert_allclose

from pcalab import datasets
from pcalab.widgets.your_data import workbench
from pcalab.workbench import recipe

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


@pytest.fixture(scope="module")
def one_bench():
    return workbench()


@pytest.fixture
def bench(one_bench, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    one_bench.figure.value = "scree"
    yield one_bench
    pyplot.close("all")


def upload(bench, text, name="ponds.csv"):
    bench.upload.value = ()
    bench.upload.value = (
        {"name": name, "content": memoryview(text.encode()), "type": "", "size": 0, "last_modified": datetime.now()},
    )


def settings(control):
    options = getattr(control, "options", [True, False])
    return [
        each[1] if isinstance(each, tuple) else each
        for each in (options.items() if isinstance(options, dict) else options)
    ]


def page(bench):
    return "".join(pane.value for name, pane in bench.panes.items() if name != "figure" or "<img" not in pane.value)


def test_the_practice_run():
    bench = workbench()
    assert "344 samples of 5 variables" in page(bench)
    assert bench.panes["summary"].value.split("</ul>")[0].count("<li>") == 2
    assert "&#x27;year&#x27; may be an identifier" in page(bench)
    assert "&#x27;body_mass_g&#x27; alone" in page(bench)
    bench.choices["transform"].value = "standardize"
    assert abs(bench.analysis.result.eigenvector_table()["PC2"]).idxmax() == "year"
    bench.choices["without_variables"].value = ("year",)
    assert "pcalab-caution" not in page(bench)
    assert "1 by the broken stick, 1 by parallel analysis" in page(bench)


@pytest.mark.parametrize(
    ("choices", "expected"),
    [
        ({}, COMPLETE),
        ({"gaps": "drop columns"}, VALUES[:, 1:]),
        ({"gaps": "fill with the mean"}, np.nan_to_num(VALUES, nan=6.72)),
        ({"gaps": "fill with a value", "fill": 7.5}, np.nan_to_num(VALUES, nan=7.5)),
        ({"low_values": "zero", "transform": "log"}, np.log10(1 + np.where(COMPLETE == 0.05, 0, COMPLETE))),
        ({"low_values": "drop rows", "method": "twws"}, VALUES[[0, 3, 4, 5]]),
        ({"transform": "log", "ddof": 0}, np.log10(COMPLETE)),
        ({"transform": "standardize", "method": "eigen"}, COMPLETE / COMPLETE.std(axis=0, ddof=1)),
        ({"transform": "Hellinger"}, np.sqrt(COMPLETE / COMPLETE.sum(axis=1, keepdims=True))),
        ({"without_variables": ("pH", "depth"), "without_samples": ("A",)}, VALUES[1:, 2:]),
    ],
)
def test_each_choice_and_the_lines_that_repeat_it(bench, choices, expected, monkeypatch):
    upload(bench, PONDS)
    for name, value in choices.items():
        bench.choices[name].value = value
    L, U = np.linalg.eigh(np.atleast_2d(np.cov(expected.T, ddof=choices.get("ddof", 1))))
    scores = (expected - expected.mean(axis=0)) @ U[:, ::-1]
    bench.save_button.click()
    monkeypatch.chdir("pca_results")
    for result in (bench.analysis.result, runpy.run_path("analysis.py")["result"]):
        assert_allclose(result.eigenvalues, L[::-1])
        assert_allclose(aligned(result.scores, scores), scores, atol=1e-7)
    assert_allclose(aligned(pd.read_csv("scores.csv", index_col=0), scores), scores, atol=1e-7)


def test_the_lines_for_the_example_and_for_a_path_run(bench, tmp_path):
    pd.DataFrame(A.T, index=list("abc"), columns=list("vwxyz")).to_csv(tmp_path / "it's.csv")
    bench.path.value = "it's.csv"
    bench.reading["transpose"].value = True
    for code, first in ((bench.code(), 441), (workbench().code(), 643_292.6)):
        names = {}
        exec(code, names)
        assert names["result"].eigenvalues[0] == pytest.approx(first, rel=1e-5)


def test_an_unstated_limit_is_low_and_never_the_mean(bench):
    upload(bench, PONDS.replace("<0,1", "<LOD"))
    bench.choices["gaps"].value = "fill with the mean"
    assert bench.analysis.data.loc["C", "nitrate"] == 0.09
    assert "smallest positive value" in page(bench)


def test_every_control_through_its_range(bench):
    upload(bench, PONDS)
    for control in [*bench.looks.values(), bench.choices["method"], bench.choices["transform"]]:
        for figure in ("biplot", "scores", "loadings") if control in bench.looks.values() else ("scree",):
            bench.figure.value = figure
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
    assert "decimal" in bench.panes["table"].value
    assert not bench.panes["figure"].value + bench.panes["code"].value
    assert bench.save_button.disabled
    bench.choices["transform"].value = "log"
    bench.reading["decimal"].value = ","
    assert bench.analysis.measured.iloc[0, 0] == 1.25
    bench.choices["without_variables"].value = ("mass", "length")
    assert "0 variables are left" in page(bench)
    bench.path.value = "nowhere.csv"
    assert "Check the path" in bench.panes["table"].value
    assert bench.analysis is None


def test_no_menu_goes_blank(bench):
    upload(bench, PONDS)
    bench.reading["decimal"].value = ","
    upload(bench, pd.DataFrame(A, columns=list("abc")).to_csv())
    assert (bench.reading["decimal"].label, bench.looks["colour"].label) == ("automatic", "(none)")


def test_other_settings_are_read_and_never_run(bench):
    upload(bench, PONDS)
    bench.reading["other"].value = 'labels=["pH"], last_line=5'
    assert bench.analysis.data.shape == (4, 2)
    assert "labels=['pH'], last_line=5" in bench.code()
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
        (datasets.tecator().data.iloc[:12].T, "rows look like variables"),
        (datasets.wine().data.iloc[:9].T, "rows look like variables"),
        (datasets.tecator().data.iloc[:40, ::10].assign(run=range(3, 43)), "identifier or a code"),
        (datasets.tecator().data.iloc[:40, ::10].assign(oven=[1, 2] * 20), "identifier or a code"),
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
        (PONDS.replace("0,42", "0"), "log", "zeros in &#x27;nitrate"),
        (PONDS.replace("7;3;2", "0;0;0"), "Hellinger", "Nothing was counted in &#x27;F"),
        (PONDS.replace(";0,", ";<0,"), "none", "Most values of &#x27;nitrate"),
    ],
)
def test_warnings_about_the_preparation(bench, text, transform, words):
    upload(bench, text)
    bench.choices["transform"].value = transform
    assert words in page(bench)


def test_a_table_of_100_by_20000(bench, tmp_path):
    X = np.random.default_rng(0).integers(1, 99, (100, 20_000))
    lines = [
        ",".join(["gene", *(f"g{j}x" for j in range(20_000))]),
        *(f"s{i}," + ",".join(map(str, row)) for i, row in enumerate(X)),
    ]
    upload(bench, "\n".join(lines))
    Y = X - X.mean(axis=0)
    assert bench.analysis.result.eigenvalues[0] == pytest.approx(np.linalg.eigvalsh(Y @ Y.T)[-1] / 99)
    for figure in ("biplot", "loadings"):
        bench.figure.value = figure
        assert "<img" in bench.panes["figure"].value


def test_an_unknown_choice_is_refused():
    with pytest.raises(ValueError, match="'Hellinger'"):
        recipe.Recipe(transform="hellinger")
