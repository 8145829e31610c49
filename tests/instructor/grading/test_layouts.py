"""Whose file it is, judged from the whole download."""

import random
from pathlib import PurePosixPath

import pytest

from pcalab_instructor.grading import ClassroomError
from pcalab_instructor.grading.collecting.layouts import owners


@pytest.mark.parametrize(
    "expected",
    [
        {"student-1.ipynb": "student-1", "student-2.IPYNB": "student-2", "c.ipynb.json": "c", "notes.txt": None},
        {"a.ipynb": "a", "a-1.ipynb": "a", "a (2).ipynb": "a", "a-Copy1.ipynb": "a", "b.pdf": "b"},
        {"studenta_11_900_hw.ipynb": "studenta_11", "studenta_LATE_12_901_hw_1_2_x-1.ipynb": "studenta_12"},
        {"student_b_late_13_902_hw.ipynb": "student_b_13", "studentc_14_text.html": "studentc_14"},
        {"anon_aB3x9_903_hw.ipynb": "anon_aB3x9", "LATE_anon_12345_904_hw.ipynb": "anon_12345"},
        {"Student A_5_assignsubmission_file_/x_1_2_y.ipynb": "Student A_5"},
        {"top/Student B_6_assignsubmission_file/deep/hw.ipynb": "Student B_6"},
        {"Participant_7_assignsubmission_file_hw.ipynb": "Participant_7"},
        {"Student C_8_assignsubmission_onlinetext/onlinetext.html": "Student C_8"},
        {"submitted/a/week1/hw.ipynb": "a", "submitted/b/week1/hw (1).ipynb": "b"},
        {"top/a.ipynb": "a", "top/late/b.ipynb": "b"},
        {"a/hw.ipynb": "a"},
        {"ann/hw.ipynb": "ann", "late/bob/hw.ipynb": "bob"},
        {"late/bob/hw.ipynb": "bob"},
        {"ann/homework.ipynb": "ann", "bo/homework.ipynb": "bo", "cy/report.pdf": "cy"},
        {"ann/final.ipynb": "ann", "bo/Untitled.ipynb": "bo"},
        {"ann/hw.ipynb": "ann", "ann/old/hw.ipynb": "ann", "bo/hw.ipynb": "bo"},
        {"one/ann/x.ipynb": "ann", "one/bo/x.ipynb": "bo", "two/cy/x.ipynb": "cy"},
        {"section 1/ann.ipynb": "ann", "section 1/bo.ipynb": "bo", "section 2/cy.ipynb": "cy"},
        {"lab_1_2024_ann.ipynb": "lab_1_2024_ann", "lab_1_2024_bob.ipynb": "lab_1_2024_bob"},
        {"ann_1_2024_lab.ipynb": "ann_1_2024_lab", "bob_1_2024_lab.ipynb": "bob_1_2024_lab"},
        {"lab_1_107_5010_x.ipynb": "lab_1_107", "lab_2_108_5011_x.ipynb": "lab_2_108"},
        {"ann_101_5001_2024_x.ipynb": "ann_101", "bo.ipynb": "bo"},
        {"12-345 - Ann Ash - Sep 24, 2026 927 PM/x.ipynb": "Ann Ash_12", "index.html": None},
    ],
)
def test_whose_file_it_is(expected):
    found = owners([PurePosixPath(name) for name in expected], "hw")
    assert {str(path): owner.student for path, owner in found.items()} == {k: v for k, v in expected.items() if v}


PLATFORMS = [
    "{name}.ipynb",
    "{name}/{file}.ipynb",
    "{name}/week 3/{file}.ipynb",
    "{name}_{id}_{upload}_{file}.ipynb",
    "{name}_LATE_{id}_{upload}_{file}.ipynb",
    "{name}_{id}_assignsubmission_file/{file}.ipynb",
    "{name}_{id}_assignsubmission_file_{file}.ipynb",
    "Lab_2_{name}_attempt_2026-09-24-21-27-05_{file}.ipynb",
    "Lab 2_{id}_attempt_2026-09-24-21-27-05_{file}.ipynb",
    "{id}-777 - {name} - Sep 24, 2026 927 PM/{file}.ipynb",
    "{id}-777 - {name} - Sep 24, 2026 927 PM - {file}.ipynb",
    "{id}-777 - {name}- Sep 24, 2026 927 PM - lab - 2026 - {file}.ipynb",
]


@pytest.mark.parametrize("pattern", PLATFORMS)
@pytest.mark.parametrize("seed", range(15))
def test_no_two_students_merge_and_none_is_misnamed(pattern, seed):
    rng, expected = random.Random(seed), {}
    top = rng.choice(["", "class/", "2026/week 3/"])
    for number, name in enumerate(rng.sample(["ann", "bo", "cy_d", "Émile", "o'neil", "van der Berg", "x-y"], 5)):
        file = rng.choice(["hw", "homework", "Untitled", "lab_1_2024_final", "hw (1)", f"{name}_hw"])
        facts = {"name": name, "id": 100 * (number + 1) + seed, "upload": 5000 + number, "file": file}
        path = PurePosixPath(top + rng.choice(["", "", "late/"]) + pattern.format(**facts))
        expected[path] = facts
    found = owners(list(expected), "hw")
    assert len({owner.student for owner in found.values()}) == len(expected)
    for path, facts in expected.items():
        name, number = facts["name"], facts["id"]
        assert found[path].student in (name, f"{name}_{number}", str(number)), path
        assert found[path].is_late == ("late" in str(path).lower())


@pytest.mark.parametrize(
    ("names", "layout", "students"),
    [
        (["ann/draft.ipynb", "ann/final.ipynb", "bo/mine.ipynb"], "folders", {"ann", "bo"}),
        (["monday/ann.ipynb", "monday/bo.ipynb", "friday/cy.ipynb"], "files", {"ann", "bo", "cy"}),
        (["ann/v1/hw.ipynb", "ann/v2/hw.ipynb", "bo/hw.ipynb"], "folders", {"ann", "bo"}),
        (["hw_1_101_ann.ipynb", "hw_1_102_bo.ipynb"], "files", {"hw_1_101_ann", "hw_1_102_bo"}),
        (["ann_1_101_a.ipynb", "ann_1_102_b.ipynb"], "canvas", {"ann_1"}),
    ],
)
def test_an_unclear_download_stops_until_the_layout_is_given(names, layout, students):
    paths = list(map(PurePosixPath, names))
    with pytest.raises(ClassroomError, match=f"unclear.*--layout {layout}"):
        owners(paths, "hw")
    assert {owner.student for owner in owners(paths, "hw", layout).values()} == students
