"""A reading page judges numbers and names as the lesson's own check does."""

import json
import subprocess
from dataclasses import replace

import numpy as np
import pytest
from common import unavailable

from pcalab.exercises import EXERCISES, Exercise, Feedback, Numbers, Word
from pcalab_instructor.export import reading
from pcalab_instructor.export.recording.questions import form_for

OWN = [
    Exercise(Numbers([[0.6, -0.8], [0.8, 0.6]], {"Turned.": [[0.8, 0.6], [-0.6, 0.8]]}, 0.01, either_sign=True)),
    Exercise(Numbers([1, 1.08], {"Close by.": [1.07, 1.15]})),
    Exercise(Numbers(0.08)),
    Exercise(Word("Sørensen", {"Straße": "No.", "The Hague": "No city."}, ["Hague", "constructor"], {"S": "Sørensen"})),
]
ON_A_PAGE = [each for each in EXERCISES.values() if isinstance(each.task, Numbers | Word)] + OWN


def numbers_to_try(task):
    solution, random = np.squeeze(np.asarray(task.solution, dtype=float)), np.random.default_rng(1)
    mistakes = [np.squeeze(each).astype(float) for each in task.pitfalls.values() if not callable(each)]
    starts = [solution, 100 * solution, np.flip(solution), *(each for each in mistakes if each.shape == solution.shape)]
    for start in starts:
        yield from (start.round(decimals) for decimals in (0, 1, 2, 3, 12))
        for reach in (0.9, 1.1, 2.5, 40):
            signs = random.choice([1, -1], solution.shape)
            yield start + reach * task.within * signs
            yield -start + reach * task.within * random.uniform(-1, 1, solution.shape)
            yield start * signs


def names_to_try(task):
    for name in [task.solution, *task.pitfalls, *task.among, *task.synonyms, "toString", "Sorensen", "STRASSE"]:
        yield from (name, f" The {name.upper()}.", name.replace("_", " "), name + "s", name[1:] + "é")


def judged_in_a_script(cases):
    try:
        from deno import find_deno_bin
    except ImportError:
        unavailable("deno")
    script = f"""
    import {{ judgeTyped }} from "{(reading.HERE / "assets/answers.js").as_uri()}";
    const cases = await new Response(Deno.stdin.readable).json();
    console.log(JSON.stringify(cases.map(([form, tries]) => tries.map((texts) => judgeTyped(form, texts).reply))));
    """
    done = subprocess.run([find_deno_bin(), "eval", script], input=json.dumps(cases), capture_output=True, text=True)
    assert not done.returncode, done.stderr
    return json.loads(done.stdout)


def test_the_page_gives_the_verdict_and_the_reply_that_python_gives():
    forms = [form_for(exercise) for exercise in ON_A_PAGE]
    tries = [list((names_to_try if isinstance(each.task, Word) else numbers_to_try)(each.task)) for each in ON_A_PAGE]
    typed = [[list(map(str, np.ravel(answer).tolist())) for answer in answers] for answers in tries]
    replies = judged_in_a_script(list(zip(forms, typed, strict=True)))
    for exercise, form, answers, positions in zip(ON_A_PAGE, forms, tries, replies, strict=True):
        needs_python = any(map(callable, exercise.task.pitfalls.values()))
        for answer, position in zip(answers, positions, strict=True):
            verdict, shown = replace(exercise.task.judge(answer), detail=""), form["replies"][position]
            assert ("✓" in shown) == (verdict.status == "right"), (exercise.task, answer)
            if not needs_python:
                assert shown == Feedback(verdict, exercise)._repr_html_(), (exercise.task, answer)


@pytest.mark.parametrize("solution", [np.ones((5, 5)), np.ones((2, 2, 2)), np.nan])
def test_an_answer_that_does_not_fit_a_phone_is_left_to_python(solution):
    assert form_for(Exercise(Numbers(solution))) is None
