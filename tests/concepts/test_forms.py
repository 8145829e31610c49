"""The two forms are twins, and someone who knows no PCA can do no better than guess."""

import re
from dataclasses import replace
from difflib import SequenceMatcher

import pytest
from concepts.forms import FORMS, LETTERS, SOURCES
from instructor.grading.examples import require_nbgrader

EACH_FORM = pytest.mark.parametrize("form", FORMS)
HEDGES = {"can", "may", "might", "could", "about", "mainly", "usually", "often", "likely", "some", "many", "such"}
ABSOLUTES = {"must", "always", "never", "only", "all", "every", "none", "neither", "both", "same", "exactly", "much"}
NEGATIONS = {"not", "no", "neither", "nor", "cannot", "mistake"}


def words(text):
    return re.findall(r"[a-z]+\d?|\d+(?:\.\d+)?", text.lower())


def likeness_to_the_others(option, question):
    return sum(SequenceMatcher(None, words(option), words(other)).ratio() for other in question.options.values())


def first_number(option):
    return float((re.findall(r"(?<![A-Z])\d+(?:\.\d+)?", option) or [0])[0])


def is_an_outer_number(option, question):
    numbers = sorted(map(first_number, question.options.values()))
    return first_number(option) not in numbers[1:3]


CUES = {
    "letters": lambda option, question: len(option),
    "words": lambda option, question: len(words(option)),
    "hedges": lambda option, question: sum(word in HEDGES for word in words(option)),
    "absolutes": lambda option, question: sum(word in ABSOLUTES for word in words(option)),
    "negations": lambda option, question: sum(word in NEGATIONS for word in words(option)),
    "words of the stem": lambda option, question: len(set(words(option)) & set(words(question.stem))),
    "odd one out": likeness_to_the_others,
    "size of the number": lambda option, question: first_number(option),
    "outer numbers": is_an_outer_number,
}


def points_above_chance(questions, cue, pick):
    """The expected score of someone who picks by this cue, and guesses among the options that tie."""
    points = 0
    for question in questions:
        values = {letter: round(cue(option, question), 6) for letter, option in question.options.items()}
        picked = [letter for letter in values if values[letter] == pick(values.values())]
        points += (question.key in picked) / len(picked)
    return points - len(questions) / 4


@EACH_FORM
@pytest.mark.parametrize("cue", CUES)
def test_no_cue_in_the_options_gains_more_than_one_point(form, cue):
    assert max(points_above_chance(FORMS[form], CUES[cue], pick) for pick in (min, max)) <= 1


@pytest.mark.parametrize("cue", ["letters", "words", "hedges", "words of the stem"])
def test_a_form_with_a_cue_would_be_caught(cue):
    rigged = [
        replace(each, options=each.options | {each.key: f"{each.options[each.key]} It may usually be so. {each.stem}"})
        for each in FORMS["a"]
    ]
    assert points_above_chance(rigged, CUES[cue], max) > 8


@EACH_FORM
def test_no_position_and_no_walk_through_the_letters_beats_chance(form):
    keys = [LETTERS.index(question.key) for question in FORMS[form]]
    assert [keys.count(position) for position in range(4)] == [4, 4, 4, 4]
    for step in (1, 2, 3):
        for start in range(4):
            assert sum(key == (start + step * index) % 4 for index, key in enumerate(keys)) <= 6


@EACH_FORM
def test_each_wrong_option_is_a_belief_of_its_own_and_sentences_are_alike_in_length(form):
    beliefs = [belief for question in FORMS[form] for belief in question.beliefs.values()]
    assert len(set(beliefs)) == len(beliefs) == 3 * len(FORMS[form])
    for number, question in enumerate(FORMS[form], start=1):
        assert question.name == f"{form}{number:02}"
        assert sorted([question.key, *question.beliefs]) == list(question.options) == list(LETTERS)
        lengths = [len(option) for option in question.options.values()]
        assert max(lengths) < 30 or max(lengths) <= 1.2 * min(lengths), question.name
    assert 3 * sum(bool(question.pictures) for question in FORMS[form]) >= len(FORMS[form])


def data_in(question):
    return question.stem, question.pictures, set(question.options.values())


def test_twins_have_the_same_beliefs_with_other_data_and_another_right_letter():
    for first, second in zip(*FORMS.values(), strict=True):
        assert set(first.beliefs.values()) == set(second.beliefs.values())
        assert first.key != second.key
        assert data_in(first) != data_in(second)
        assert SequenceMatcher(None, words(first.stem), words(second.stem)).ratio() > 0.65, first.name


@EACH_FORM
def test_the_handout_has_the_pictures_and_no_key_and_gives_no_verdict(form):
    require_nbgrader()
    import nbformat

    from pcalab_instructor.grading.source.assignment import load_assignment

    handout = load_assignment(SOURCES[form], []).student_copy
    assert not re.search(r"belief|Choice|pcalab|quadrat|shadow|TWWS", handout)
    cells = nbformat.reads(handout, as_version=4).cells
    # Apart from its number, each question's code is the same, so it cannot tell one key from another.
    assert {re.sub(r"\d+", "N", cell.source.strip()) for cell in cells if cell.cell_type == "code"} == {
        'answer_N = " "    # Type one letter between the quotes.',
        "# This cell is used for marking. You can ignore it.",
    }
    for cell in cells:
        shown = re.findall(r"!\[.{60,}\]\(attachment:(.+)\)", cell.source)
        assert shown == list(cell.get("attachments", {}))
        assert set(cell.metadata) <= {"nbgrader", "tags", "jupyter", "editable", "deletable"}
