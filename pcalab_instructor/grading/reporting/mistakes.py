"""What the class got wrong, and which option each student chose in the lettered questions."""

from collections import Counter

from pcalab.files.text import as_number, as_text, to_csv
from pcalab_instructor.grading.scoring.gradebook import Result
from pcalab_instructor.grading.scoring.verdicts import Verdict


def option_in(verdict: Verdict) -> str:
    """Return the letter. A test that judges several lettered questions gives them all, as in "a ? c"."""
    return " ".join(letter or "?" for letter in verdict.letters) if any(verdict.letters) else ""


def commonest_mistakes(results: list[Result]) -> list[tuple[tuple[str, str, str], int]]:
    """Return each (question, option, mistake) with the number of students who made it, commonest first."""
    return Counter(
        (name, option_in(verdict), verdict.heading)
        for result in results
        for name, verdict in result.verdicts.items()
        if verdict.heading
    ).most_common()


def choices_file(results: list[Result]) -> dict[str, bytes]:
    """Return choices.csv by its name, or nothing if no question is lettered."""
    lettered = {name for result in results for name, verdict in result.verdicts.items() if verdict.letters}
    rows = [["student", "question", "option", "points", "mistake"]]
    for result in results:
        for name, verdict in result.verdicts.items():
            if name in lettered:
                row = [result.student, name, option_in(verdict), as_number(result.points[name]), verdict.heading]
                rows.append([as_text(cell) for cell in row])
    return {"choices.csv": to_csv(rows)} if lettered else {}
