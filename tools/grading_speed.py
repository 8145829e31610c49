"""Time `pcalab grade` on a made-up class of 100: python tools/grading_speed.py SOURCE [--beside COMMIT]

Every submission is run; the grader shares nothing between equal ones. The limits are the defaults.
"""

import argparse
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

CLASS_SIZE = 100
SHARE_LEFT_BLANK = 0.1
ACCIDENTS = [
    "while True:\n    pass",
    "while True:\n    pass",
    "hoard = []\nwhile True:\n    hoard.append(b'x' * 10**7)",
    "while True:\n    print('x' * 80)",
]


def write_class(assignment: Assignment, folder: Path) -> None:
    """Fill in the student copy with the source's answers. Some stay blank, and the first students have accidents."""
    chance = random.Random(0)
    folder.mkdir()
    for number in range(CLASS_SIZE):
        book = json.loads(assignment.student_copy)
        for cell, origin in zip(book["cells"], assignment.cells, strict=True):
            if origin.role == "answer" and chance.random() > SHARE_LEFT_BLANK:
                cell["source"] = [line for line in origin.text.splitlines(keepends=True) if " SOLUTION" not in line]
        if number < len(ACCIDENTS):
            accident = {"cell_type": "code", "source": ACCIDENTS[number], "metadata": {}}
            book["cells"].insert(len(book["cells"]) // 2, accident)
        (folder / f"student_{number:03}.ipynb").write_text(json.dumps(book), encoding="utf-8")


def timed(label: str, command: list[str], project: Path) -> None:
    load, start = psutil.getloadavg()[0], time.perf_counter()
    environment = os.environ | {"PYTHONPATH": str(project)}
    subprocess.run(command, check=True, capture_output=True, cwd=project, env=environment)
    seconds = time.perf_counter() - start
    print(f"{label}: {seconds:.1f} s; one-minute load {load:.2f} before, {psutil.getloadavg()[0]:.2f} after")


def time_a_class(project: Path, source: Path) -> None:
    with tempfile.TemporaryDirectory() as name:
        handed_in, out = Path(name, "class"), Path(name, "out")
        write_class(load_assignment(project / source, []), handed_in)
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
    parser.add_argument("--beside", metavar="COMMIT", help="time this commit too")
    options = parser.parse_args()
    print(f"{options.source.name}, {CLASS_SIZE} students, {os.cpu_count()} cores, Python {sys.version.split()[0]}")
    time_a_class(Path.cwd(), options.source)
    if options.beside:
        print(f"At {options.beside}:")
        with tempfile.TemporaryDirectory() as folder:
            subprocess.run(["git", "clone", "--quiet", ".", folder], check=True)
            subprocess.run(["git", "checkout", "--quiet", options.beside], cwd=folder, check=True)
            subprocess.run([sys.executable, "-m", "compileall", "-q", "."], cwd=folder, check=True)
            time_a_class(Path(folder), options.source)
