"""`pcalab assign`: write the student copy."""

import tempfile
from collections.abc import Callable
from pathlib import Path

from pcalab.files.companions import files_below
from pcalab.files.writing import write_atomically
from pcalab_instructor.grading import ClassroomError
from pcalab_instructor.grading.running.isolation import choose_sandbox
from pcalab_instructor.grading.running.limits import Limits
from pcalab_instructor.grading.running.runner import Runner
from pcalab_instructor.grading.source.assignment import load_assignment
from pcalab_instructor.grading.source.rehearsal import rehearse
from pcalab_instructor.grading.source.survey import with_its_files


def assign(
    source: Path, out: Path, limits: Limits, isolate: bool = True, report: Callable[[str], None] = print
) -> Path:
    """Write the student copy of source into out, with the files that students need, and return its path."""
    assignment = load_assignment(source, off_limits=[out])
    if assignment.is_lesson:
        raise ClassroomError(
            f"{source.name} is a lesson, so students hand in their own copies. Go straight to `grade`."
        )
    target = out / source.name
    if out.exists() and not out.is_dir():
        raise ClassroomError(f"{out} is a file. Give --out a folder.")
    if target.exists() and target.samefile(source):
        raise ClassroomError(f"The student copy would replace {source} itself. Give --out another folder.")

    sandbox = choose_sandbox([source], isolate)[0]  # As in grading, so that a source that needs more fails now.
    with tempfile.TemporaryDirectory(prefix="pcalab-") as saved:
        runner = with_its_files(Runner(assignment, limits, sandbox), Path(saved))
        assignment = runner.assignment
        rehearsal = rehearse(assignment, runner, Path(saved))
    if rehearsal.unfit_to_hand_out:
        raise ClassroomError("\n  ".join([f"{source.name} is not fit to hand out.", *rehearsal.unfit_to_hand_out]))
    files = assignment.files
    contents = {target: assignment.student_copy.encode()} | {
        out / name: data for name, data in files.handed_out.items()
    }
    for path, content in contents.items():
        if path.exists() and (path.is_dir() or path.read_bytes() != content):
            raise ClassroomError(f"{path} exists and differs. Move it away, or give --out another folder.")
    for name in files.held_back:
        if (out / name).exists():
            raise ClassroomError(f"{out / name} is not for students. Delete it there, or give --out another folder.")
    for warning in rehearsal.warnings:
        report(f"Warning: {warning}")
    for path, content in contents.items():
        write_atomically(path, content)
        report(f"Wrote {path}")
    for name in files.held_back:
        report(f"Held back {name}: the students' code does not need it. To hand it out, link to it in the text.")
    if others := sorted(name for name in files_below(out) if out / name not in contents):
        report(f"{out} also holds files that are no part of this handout: {', '.join(others)}")
    report(f"{len(assignment.questions)} questions, {assignment.max_score:g} points. The solutions pass every test.")
    return target
