"""The instructor's notebook, on simulated classes whose gain is known."""

import re
from pathlib import Path

import nbformat
import numpy as np
import pandas as pd
import pytest
from common import ROOT
from concepts.forms import FORMS, LETTERS, SOURCES
from instructor.grading.examples import answered, grade_class, page, require_nbgrader
from matplotlib import pyplot

NOTEBOOK = ROOT / "notebooks/assignments/for_the_instructor/concept_gain.ipynb"
SETTINGS, *CELLS = [cell.source for cell in nbformat.read(NOTEBOOK, as_version=4).cells if cell.cell_type == "code"]
REGRESSION = "False belief: PC1 is the regression line that predicts variable 2 from variable 1."


@pytest.fixture(autouse=True)
def in_a_folder_of_its_own(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def run(draw=False, **settings):
    names = {}
    exec(SETTINGS, names)
    names |= settings
    for code in CELLS:
        if draw or "plt.subplots" not in code:
            exec(code, names)
    pyplot.close("all")
    return names


def sitting(form, knows, seed, n=40):
    """Each student knows each idea with the given chance, and otherwise guesses."""
    rng = np.random.default_rng(seed)
    keys = [question.key for question in FORMS[form]]
    letters = np.where(rng.random((n, 16)) < knows, keys, rng.choice(list(LETTERS), (n, 16)))
    return {f"s{index}": list(row) for index, row in enumerate(letters)}


def write(folder, form, students):
    rows = [
        (
            student,
            each.name,
            letter,
            int(letter == each.key),
            each.beliefs.get(letter, "" if letter else "Not attempted."),
        )
        for student, letters in students.items()
        for each, letter in zip(FORMS[form], letters, strict=True)
    ]
    table = pd.DataFrame(rows, columns=["student", "question", "option", "points", "mistake"])
    Path(folder).mkdir(exist_ok=True)
    table.to_csv(f"{folder}/choices.csv", index=False, encoding="utf-8-sig")


def compare(before, after, order="ab", **settings):
    write("results_before", order[0], before)
    write("results_after", order[1], after)
    return run(**settings)


def keys_of(form):
    return [question.key for question in FORMS[form]]


def option_for(belief, form):
    [letter] = [letter for each in FORMS[form] for letter, text in each.beliefs.items() if text == belief]
    return letter


@pytest.mark.parametrize("order", ["ab", "ba"])
def test_the_ideas_that_were_learned_rise_and_the_belief_that_stayed_comes_first(order, capsys):
    is_taught = np.arange(16) < 6
    before, after = sitting(order[0], 0.1, 1, n=300), sitting(order[1], np.where(is_taught, 0.9, 0.1), 2, n=300)
    for form, students in zip(order, (before, after), strict=True):
        for letters in students.values():
            letters[7] = option_for(REGRESSION, form)
    found = compare(before, after, order, draw=True)
    true_gains = 100 * 0.8 * 0.75 * is_taught  # A quarter of those who learned would have guessed right anyway.
    assert np.allclose(found["by_idea"]["gain"], true_gains, atol=12)  # three standard errors
    assert list(found["by_idea"]["result"][is_taught]) == ["rose"] * 6
    assert sum(found["by_idea"]["result"][~is_taught] != "unclear") <= 1
    assert found["low"] < true_gains.mean() < found["high"] < found["low"] + 5
    assert "The scores rose" in capsys.readouterr().out
    first = found["survived"].iloc[0]
    assert list(first) == [8, REGRESSION, 300, 300, 300, "04", "Is PC1 the regression line?"]


def test_no_gain_shows_none_and_a_loss_shows_as_a_loss(capsys):
    found = compare(sitting("a", 0.4, 3), sitting("b", 0.4, 4))
    assert "do not show a change" in capsys.readouterr().out
    assert sum(found["by_idea"]["result"] != "unclear") <= 2
    compare(sitting("a", 0.8, 3), sitting("b", 0.2, 4))
    assert "The scores fell" in capsys.readouterr().out


@pytest.mark.full
@pytest.mark.parametrize("learned", [0, 0.5])
def test_in_classes_of_ten_the_intervals_hold_the_true_gain_about_95_times_in_100(learned):
    truth, whole, single = 75 * learned, [], []
    for seed in range(40):
        found = compare(sitting("a", 0.2, seed, n=10), sitting("b", 0.2 + learned, 100 + seed, n=10))
        whole.append(found["low"] <= truth <= found["high"])
        single += list((found["by_idea"]["low"] <= truth) & (truth <= found["by_idea"]["high"]))
    assert np.mean(whole) >= 0.875 and 0.93 <= np.mean(single) <= 0.99


def test_the_margin_is_that_of_students_t():
    margin = compare(sitting("a", 0, 0), sitting("b", 0, 1))["margin"]
    for n, t in {5: 2.776, 10: 2.262, 30: 2.045, 121: 1.980}.items():
        assert margin(1, n) == pytest.approx(t / n**0.5, rel=0.01)


def test_blanks_before_and_guesses_after_are_no_gain_and_no_belief():
    before = {student: letters[:2] + [""] * 14 for student, letters in sitting("a", 0, 5, n=200).items()}
    found = compare(before, sitting("b", 0, 6, n=200))
    assert found["low"] < 0 < found["high"]
    assert found["beliefs"]["belief"].str.startswith("False belief").all()


def test_students_who_missed_a_sitting_are_named_and_change_nothing(capsys):
    before, after = sitting("a", 0.2, 7, n=8), sitting("b", 0.6, 8, n=8)
    alone = compare(before, after)["by_idea"]
    before |= {"007": keys_of("a"), "Zoë": [""] * 16}
    after |= {"NA": keys_of("b"), "Zoë": keys_of("b")}
    assert compare(before, after)["by_idea"].equals(alone)
    printed = capsys.readouterr().out
    assert "first: ['007']" in printed and "second: ['NA', 'Zoë']" in printed and "no letter: ['Zoë']" in printed


def test_half_of_the_class_may_take_each_form_first():
    for order, group in (("ab", "x"), ("ba", "y")):
        for folder, form, knows in zip(("before", "after"), order, (0, 1), strict=True):
            students = sitting(form, knows, 9, n=5)
            write(f"{folder}_{form}", form, {group + name: letters for name, letters in students.items()})
    found = run(draw=True, BEFORE=["before_a", "before_b"], AFTER=["after_a", "after_b"])
    assert found["n"] == 10 and (found["by_idea"]["after"] == 100).all() and found["survived"].empty


def test_a_class_with_no_wrong_answer_at_all():
    found = compare(sitting("a", 1, 0, n=5), sitting("b", 1, 0, n=5))
    assert found["gain"] == 0 and found["survived"].empty and set(found["by_idea"]["result"]) == {"unclear"}


def test_names_that_changed_are_matched_only_when_the_instructor_says_so():
    before = {f"{name}_1": letters for name, letters in sitting("a", 0, 0, n=6).items()}
    after = {f"{name}_2": letters for name, letters in sitting("b", 1, 0, n=6).items()}
    with pytest.raises(ValueError, match="DROP_NUMBER"):
        compare(before, after)
    assert run(DROP_NUMBER=True)["n"] == 6
    with pytest.raises(ValueError, match=r"two notebooks in one sitting: \['s0_1', 's0_2', 's0_3', 's0_4'\]"):
        compare(before | {"s0_3": keys_of("a")}, after | {"s0_4": keys_of("b")}, DROP_NUMBER=True)
    assert run(DROP_NUMBER=True, RENAME={"s0_3": "the other", "s0_4": "the other"})["n"] == 7
    married = before | {"old_5": keys_of("a")}, after | {"new_6": keys_of("b")}
    assert compare(*married, DROP_NUMBER=True, RENAME={"old": "new"})["n"] == 7


def test_a_wrong_folder_is_refused_with_the_reason(tmp_path):
    with pytest.raises(FileNotFoundError, match="Correct BEFORE and AFTER"):
        run()
    with pytest.raises(ValueError, match="Keep the brackets"):
        run(BEFORE="results_before", AFTER="results_after")
    with pytest.raises(ValueError, match="the same folder"):
        compare(sitting("a", 0, 0), sitting("b", 0, 0), AFTER=["./results_before/"])
    (tmp_path / "results_after/choices.csv").write_text("student,question,option,points,mistake\nann,units,a,1,\n")
    with pytest.raises(ValueError, match="concept test"):
        run()


def test_each_idea_leads_to_a_section_that_exists_and_lessons_01_to_08_are_covered():
    ideas = compare(sitting("a", 0, 0), sitting("b", 0, 1))["ideas"]
    assert len(ideas) == len(FORMS["a"]) and set(ideas["lesson"]) == {f"0{number}" for number in range(1, 9)}
    manual = (ROOT / "docs/concept-test.md").read_text(encoding="utf-8")
    for number, (idea, lesson, section) in ideas.iterrows():
        [path] = ROOT.glob(f"notebooks/{lesson}_*.ipynb")
        assert re.search(f'"#+ {re.escape(section)}(\\\\n)?"', path.read_text(encoding="utf-8")), section
        assert f"| {number} | {idea} | {lesson} |" in manual


@pytest.mark.full
def test_from_the_handouts_through_the_grader_to_the_gain(tmp_path, capsys):
    require_nbgrader()
    wrong = [[next(iter(each.beliefs)) for each in FORMS[form]] for form in "ab"]
    wrong[0][7], wrong[1][7] = (option_for(REGRESSION, form) for form in "ab")
    typed = {"a": [*wrong[0][:12], *keys_of("a")[12:]], "b": ["", *keys_of("b")[1:7], wrong[1][7], *keys_of("b")[8:]]}
    for form, letters in typed.items():
        texts = [f'answer_{number} = "{letter.upper()}"' for number, letter in enumerate(letters, start=1)]
        books = {"ann.ipynb": answered(SOURCES[form], texts), "blank.ipynb": answered(SOURCES[form], [])}
        rows = grade_class(SOURCES[form], books, tmp_path / form)
        assert [(row["status"], row["score"]) for row in rows.values()] == [
            ("graded", {"a": "4", "b": "14"}[form]),
            ("graded", "0"),
        ]
        assert "Warning" not in capsys.readouterr().out
        assert f"Option {letters[7]}. {REGRESSION}" in page(tmp_path / form, "summary")
        # The notebook wants five students, and to grade the same work five times would show nothing more.
        path = tmp_path / form / "out/choices.csv"
        lines = path.read_text(encoding="utf-8").splitlines(keepends=True)
        path.write_text("".join(lines + [f"{k}{line}" for k in range(4) for line in lines[1:]]), encoding="utf-8")
    found = run(BEFORE=["a/out"], AFTER=["b/out"])
    assert found["n"] == 5 and found["gain"] == pytest.approx(100 * (14.25 - 4) / 16)
    assert found["survived"][["belief", "both times"]].to_numpy().tolist() == [[REGRESSION, 5]]
