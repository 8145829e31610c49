"""The instructor's half of the `pcalab` command: export, worksheet, assign and grade."""

import argparse
import secrets
from functools import partial
from importlib.util import find_spec
from pathlib import Path

from pcalab_instructor.grading import ClassroomError
from pcalab_instructor.grading.running.limits import Limits

report = partial(print, flush=True)
WORKSHEET_STEPS = ("centering", "covariance", "eigenvalues", "eigenvector", "scores", "twws")
MOST_COPIES = 1000


def add_commands(commands: "argparse._SubParsersAction[argparse.ArgumentParser]") -> None:
    export = commands.add_parser("export", help="write the lessons as web pages that move, and pictures for a lecture")
    export.add_argument("--out", metavar="DIR", type=Path, required=True, help="folder for the pages")
    export.add_argument("--live", action="store_true", help="add a site on which the lessons run in the browser")
    export.add_argument("--pyodide", metavar="FOLDER", type=Path, help="with --live: carry this copy of Pyodide")
    export.set_defaults(run=run_export)

    sheets = commands.add_parser("worksheet", help="write pencil worksheets with different numbers, and their key")
    sheets.add_argument("--copies", metavar="N", type=copies, default=30, help="sheets (default: %(default)s)")
    sheets.add_argument(
        "--seed", metavar="N", type=seed, help="the same seed gives the same sheets (default: a new one)"
    )
    sheets.add_argument("--out", metavar="DIR", type=Path, required=True, help="folder for the sheets and the key")
    sheets.add_argument(
        "--steps",
        metavar="STEP",
        nargs="+",
        choices=WORKSHEET_STEPS,
        default=WORKSHEET_STEPS[:-1],
        help="any of %(choices)s (default: all but twws)",
    )
    sheets.set_defaults(run=run_worksheet)

    assign = commands.add_parser("assign", help="write the student copy of an assignment")
    add_source_options(assign, out="folder for the student copy")
    assign.set_defaults(run=run_assign)

    grade = commands.add_parser(
        "grade",
        help="grade a class's submissions",
        epilog="Submissions are isolated with bubblewrap, on Linux. Anywhere else they run only with --no-isolation.",
    )
    add_source_options(grade, out="folder for grades and feedback; use the same one to resume or to add marks")
    grade.add_argument("submissions", metavar="SUBMISSIONS", type=Path, help="folder or zip of notebooks")
    grade.add_argument("--jobs", metavar="N", type=count, help="submissions to run at once (default: one per core)")
    grade.add_argument(
        "--roster", metavar="FILE", type=Path, help="Canvas gradebook, Moodle worksheet or list of names"
    )
    grade.add_argument("--column", metavar="TITLE", help="the assignment's column in the roster")
    grade.add_argument(
        "--marks", metavar="FILE", type=Path, action="extend", nargs="+", default=[], help="saved by answers.html"
    )
    layouts = ("auto", "files", "folders", "canvas")
    grade.add_argument("--layout", choices=layouts, default="auto", help="what names the students, if that is unclear")
    grade.set_defaults(run=run_grade)


def add_source_options(command: argparse.ArgumentParser, out: str) -> None:
    command.set_defaults(refusals=(ClassroomError, OSError))
    command.add_argument(
        "source", metavar="SOURCE", type=Path, help="nbgrader source with solutions, or a lesson to grade"
    )
    command.add_argument(
        "--no-isolation", action="store_true", help="run notebooks with your rights, without bubblewrap"
    )
    command.add_argument("--out", metavar="DIR", type=Path, required=True, help=out)
    command.add_argument(
        "--timeout",
        metavar="SECONDS",
        type=seconds,
        default=Limits.cell_seconds,
        help="time limit for each cell (default: %(default)s)",
    )
    command.add_argument(
        "--memory",
        metavar="MB",
        type=count,
        default=Limits.memory_mb,
        help="memory limit for each notebook (default: %(default)s)",
    )


def seconds(text: str) -> float:
    if not 0 < float(text) <= 86_400:
        raise argparse.ArgumentTypeError("must be above 0 and at most 86400")
    return float(text)


def count(text: str) -> int:
    if int(text) < 1:
        raise argparse.ArgumentTypeError("must be at least 1")
    return int(text)


def copies(text: str) -> int:
    if not 1 <= int(text) <= MOST_COPIES:
        raise argparse.ArgumentTypeError(f"must be from 1 to {MOST_COPIES}")
    return int(text)


def seed(text: str) -> int:
    if int(text) < 0:
        raise argparse.ArgumentTypeError("must not be negative")
    return int(text)


def require_instructor_extra() -> None:
    if missing := [package for package in ("nbgrader", "psutil") if not find_spec(package)]:
        raise ClassroomError(
            f'This needs {" and ".join(missing)}. In the course folder, run: pip install ".[instructor]"'
        )


def limits_from(options: argparse.Namespace) -> Limits:
    return Limits(cell_seconds=float(options.timeout), memory_mb=options.memory)


def run_export(options: argparse.Namespace) -> None:
    from pcalab_instructor.export import export

    if options.pyodide and not options.live:
        raise OSError("--pyodide is for the live site. Add --live.")
    first = export(options.out, report, live=options.live, pyodide=options.pyodide)
    if options.live:
        report(f"Wrote {options.out}. Put it on a static host. To try it here, open the address that this prints:")
        report(f'  python -m http.server --bind 127.0.0.1 --directory "{options.out}"')
    else:
        report(f"Open {first}")


def run_worksheet(options: argparse.Namespace) -> None:
    from pcalab_instructor.worksheets import write_worksheets

    chosen = secrets.randbits(64) if options.seed is None else options.seed
    sheets, key = write_worksheets(options.out.expanduser(), options.copies, chosen, options.steps)
    report(f"Wrote {sheets} and {key}. Print them from a browser.")
    report(f"The seed is {chosen}. It makes the same key again, so keep it from students.")


def run_assign(options: argparse.Namespace) -> None:
    require_instructor_extra()
    from pcalab_instructor.grading.assign import assign

    assign(options.source, options.out, limits_from(options), not options.no_isolation, report)


def run_grade(options: argparse.Namespace) -> None:
    require_instructor_extra()
    from pcalab_instructor.grading.grade import Options, grade

    limits, isolate = limits_from(options), not options.no_isolation
    chosen = Options(limits, options.jobs, options.layout, options.roster, options.column, isolate, options.marks)
    grade(options.source, options.submissions, options.out, chosen, report)
