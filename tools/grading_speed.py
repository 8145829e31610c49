"""Time `pcalab grade` on a made-up class: python tools/grading_speed.py SOURCE [--students N] [--beside COMMIT]

Every submission is run; the grader shares nothing between equal ones. The limits are the defaults.
On a busy machine, compare the processor time.
"""

import argparse
import contextlib
import csv
import json
import os
import random
import subprocess
import sys
import tempfile
import time
from collections import Counter
from pathlib import Path

import psutil

from pcalab_instructor.grading.source.assignment import Assignment, load_assignment

SHARE_LEFT_BLANK = 0.1


def write_class(assignment: Assignment, folder: Path, students: int) -> None:
    """Fill in the student copy with the source's answers. Some stay blank."""
    chance = random.Random(0)
    folder.mkdir()
    for number in range(students):
        book = json.loads(assignment.student_copy)
        for cell, origin in zip(book["cells"], assignment.cells, strict=True):
            if origin.role == "answer" and chance.random() > SHARE_LEFT_BLANK:
                cell["source"] = [line for line in origin.text.splitlines(keepends=True) if " SOLUTION" not in line]
        (folder / f"student_{number:03}.ipynb").write_text(json.dumps(book), encoding="utf-8")


def processor_seconds(grader: psutil.Popen) -> float:
    """Watch the grader and its kernels. They are killed in a sandbox, so the system keeps no total for them."""
    used: dict[int, float] = {}
    while grader.poll() is None:
        for process in [grader, *grader.children(recursive=True)]:
            with contextlib.suppress(psutil.Error):
                times = process.cpu_times()
                used[process.pid] = times.user + times.system
        time.sleep(0.1)
    if grader.returncode:
        sys.exit("Grading failed.")
    return sum(used.values())


def timed(label: str, command: list[str], project: Path) -> None:
    load, start = psutil.getloadavg()[0], time.perf_counter()
    environment = os.environ | {"PYTHONPATH": str(project)}
    used = processor_seconds(psutil.Popen(command, stdout=subprocess.DEVNULL, cwd=project, env=environment))
    print(
        f"{label}: {time.perf_counter() - start:.1f} s, with {used:.1f} s of processor time; "
        f"one-minute load {load:.2f} before, {psutil.getloadavg()[0]:.2f} after"
    )


def time_a_class(project: Path, source: Path, students: int) -> None:
    with tempfile.TemporaryDirectory() as name:
        handed_in, out = Path(name, "class"), Path(name, "out")
        write_class(load_assignment(project / source, []), handed_in, students)
        command = [sys.executable, "-m", "pcalab", "grade", str(source), str(handed_in), "--out", str(out)]
        timed("First run", command, project)
        timed("Rerun", command, project)
        with (out / "grades.csv").open(encoding="utf-8-sig", newline="") as file:
            rows = list(csv.DictReader(file))
    print("Statuses:", dict(Counter(row["status"] for row in rows)))
    print("Scores:", dict(Counter(row["score"] for row in rows).most_common()))


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("source", type=Path, help="its path within the project")
    parser.add_argument("--students", metavar="N", type=int, default=100)
    parser.add_argument("--beside", metavar="COMMIT", help="time this commit too")
    options = parser.parse_args()
    print(
        f"{options.source.name}, {options.students} students, {os.cpu_count()} cores, Python {sys.version.split()[0]}"
    )
    time_a_class(Path.cwd(), options.source, options.students)
    if options.beside:
        print(f"At {options.beside}:")
        with tempfile.TemporaryDirectory() as folder:
            subprocess.run(["git", "clone", "--quiet", ".", folder], check=True)
            subprocess.run(["git", "checkout", "--quiet", options.beside], cwd=folder, check=True)
            subprocess.run([sys.executable, "-m", "compileall", "-q", "."], cwd=folder, check=True)
            time_a_class(Path(folder), options.source, options.students)
