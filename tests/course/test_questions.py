"""Someone who knows no PCA must not be able to pick a lettered question's answer by its length."""

import re

import nbformat
import pytest
from common import LESSONS

from pcalab.exercises import EXERCISES


def lettered_questions():
    for path in LESSONS:
        options = {}
        for cell in nbformat.read(path, as_version=4).cells:
            if cell.cell_type == "markdown":
                options = dict(re.findall(r"^- \*\*([a-e])\.\*\* (.+(?:\n  .+)*)", cell.source, flags=re.M))
            elif options and (name := re.search(r'^check\("(\w+)"', cell.source, flags=re.M)):
                yield name[1], options


QUESTIONS = dict(lettered_questions())


@pytest.mark.parametrize("name", QUESTIONS)
def test_options_that_are_sentences_are_alike_in_length_and_each_has_a_reply(name):
    task, lengths = EXERCISES[name].task, [len(option) for option in QUESTIONS[name].values()]
    assert {task.solution, *task.pitfalls} == QUESTIONS[name].keys()
    assert max(lengths) < 30 or max(lengths) <= 1.3 * min(lengths)


@pytest.mark.parametrize("pick", [max, min])
def test_picking_the_longest_or_the_shortest_option_is_no_better_than_guessing(pick):
    picked = {name: pick(options, key=lambda letter: len(options[letter])) for name, options in QUESTIONS.items()}
    right = [name for name, letter in picked.items() if letter == EXERCISES[name].task.solution]
    by_guessing = sum(1 / len(options) for options in QUESTIONS.values())
    assert len(QUESTIONS) > 20
    assert len(right) <= by_guessing + 1, right
