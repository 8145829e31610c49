"""`pcalab assign`: write the student copy."""

import tempfile
from collections.abc import Callable
from pathlib import Path

from pcalab.classroom.assignment import load_assignment
from pcalab.classroom.errors import ClassroomError
from pcalab.classroom.limits import Limits
from pcalab.classroom.rehearsal import rehearse
from pcalab.classroom.runner import Runner
from pcalab.files import write_atomically


def assign(source: Path, out: Path, limits: Limits, report: Callable[[str], None] = print) -> Path:
    """Write the student copy of source into out, with the data files that it names, and return its path."""
    assignment = load_assignment(source, off_limits=[out])
    target = out / source.name
    if out.exists() and not out.is_dir():
        raise ClassroomError(f"{out} is a file. Give --out a folder.")
    if target.exists() and target.samefile(source):
        raise ClassroomError(f"The student copy would replace {source} itself. Give --out another folder.")
    contents = {target: assignment.student_copy.encode()}
    contents |= {out / name: assignment.files[name] for name in assignment.student_files}
    for path, content in contents.items():
        if path.exists() and (path.is_dir() or path.read_bytes() != content):
            raise ClassroomError(f"{path} exists and differs. Move it away, or give --out another folder.")

    with tempfile.TemporaryDirectory(prefix="pcalab-") as saved:
        for warning in rehearse(assignment, Runner(assignment.files, limits), Path(saved)):
            report(f"Warning: {warning}")
    for path, content in contents.items():
        write_atomically(path, content)
        report(f"Wrote {path}")
    for name in sorted(assignment.files.keys() - set(assignment.student_files)):
        report(f"Held back {name}: only solutions, hidden tests or mark schemes name it.")
    report(f"{len(assignment.questions)} questions, {assignment.max_score:g} points. The solutions pass every test.")
    return target
