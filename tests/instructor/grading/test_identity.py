"""Who is asked about their table, and who only shares one."""

import pytest

from pcalab_instructor.grading.collecting.enrolment import enrol
from pcalab_instructor.grading.collecting.roster import read_roster
from pcalab_instructor.grading.collecting.submissions import Submission
from pcalab_instructor.grading.scoring.identity import doubts_about_names, shared_tables

NAMES = "ann\nbo\ncy"
NUMBERS = "name,Matrikelnummer\nann,12345\nbo,12354\ncy,777"
LOGINS = "name,login\nann,ab12\nbo,ba12\ncy,a1b2"


@pytest.mark.parametrize(
    ("typed", "listed", "doubted", "sharing"),
    [
        (["Chen Ling", "Cheng Lin", "Cy"], None, [], ["ann", "bo"]),
        (["김민수", "김수민", "Cy"], None, [], ["ann", "bo"]),
        (["ab12", "ba12", "a1b2"], None, [], ["ann", "bo", "cy"]),
        (["ab12", "ba12", "a1b2"], LOGINS, [], ["ann", "bo", "cy"]),
        (["ab12", "ab12", "a1b2"], LOGINS, ["bo"], ["ann", "bo", "cy"]),
        (["12345", "12354", ""], None, ["cy"], []),
        (["12345", "12 345", "777"], None, ["ann", "bo"], ["ann", "bo"]),
        (["Di Dunn", "dunn, di", "777"], None, ["ann", "bo"], ["ann", "bo"]),
        (["Ann", "Ann", "Cy"], None, ["bo"], ["ann", "bo"]),
        (["12345", "12354", "777"], NAMES, [], []),
        (["12345", "12354", "Cy"], NAMES, [], []),
        (["12345", "12345", "Ann"], NAMES, ["ann", "bo", "cy"], ["ann", "bo"]),
        (["12345", "12354", "00777"], NUMBERS, [], []),
        (["12345", "12345", "777"], NUMBERS, ["bo"], ["ann", "bo"]),
        (["12345", "12354", "778"], NUMBERS, ["cy"], []),
    ],
)
def test_only_a_table_that_may_be_anothers_is_doubted(tmp_path, typed, listed, doubted, sharing):
    used = {student: [me] for student, me in zip(NAMES.split(), typed, strict=True)}
    submissions, roster = [Submission(student, []) for student in used], None
    if listed:
        (tmp_path / "roster.csv").write_text(listed)
        roster = read_roster(tmp_path / "roster.csv", None, [])
        enrol(roster, submissions)
    assert list(dict(doubts_about_names(submissions, used, roster))) == doubted
    assert [student for group in shared_tables(used).values() for student in group] == sharing
