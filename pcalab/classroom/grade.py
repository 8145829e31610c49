"""`pcalab grade`: run a class's submissions, and write the gradebook and the feedback."""

import os
from collections import Counter
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor, as_completed
from pathlib import Path

import psutil

from pcalab.classroom.assignment import load_assignment
from pcalab.classroom.errors import ClassroomError
from pcalab.classroom.fingerprints import file_stem
from pcalab.classroom.gradebook import Result, account_for_orphans, assess, grades_csv
from pcalab.classroom.limits import MB, Limits
from pcalab.classroom.marks import read_marks
from pcalab.classroom.messages import Outcome
from pcalab.classroom.outfolder import OutFolder
from pcalab.classroom.pages import answers_page, feedback_page, summary_page
from pcalab.classroom.rehearsal import rehearse
from pcalab.classroom.runner import Runner
from pcalab.classroom.submissions import Submission, gather

Report = Callable[[str], None]


def grade(
    source: Path, handed_in: Path, out: Path, limits: Limits, jobs: int | None = None, report: Report = print
) -> list[Result]:
    """Grade the folder or zip handed_in against source, write the results to out, and return them."""
    if out.resolve().is_relative_to(handed_in.resolve()):
        raise ClassroomError(f"{out} lies among the submissions, which are never written to. Give --out elsewhere.")
    assignment = load_assignment(source, off_limits=[handed_in, out])
    folder = OutFolder(out, assignment.name)
    read_marks(out / "marks.csv")  # Refuse a damaged sheet now, not after the wait.
    submissions, strays = gather(handed_in, assignment)

    report(f"Checking the solutions in {source.name}")
    runner = Runner(assignment.files, limits)
    warnings = rehearse(assignment, runner, out / "runs")
    if strays:
        warnings.append(f"These files are no notebooks, and were ignored: {', '.join(strays)}")
    outcomes = run_class(submissions, runner, out / "runs" / "students", jobs or affordable_jobs(limits), report)

    sheet = read_marks(out / "marks.csv")  # Afresh: the instructor may have been marking meanwhile.
    results = [assess(assignment, each, outcomes.get(each.student, []), sheet, limits) for each in submissions]
    results = account_for_orphans(results, sheet)
    pages = {f"feedback/{result.page}": feedback_page(assignment, result) for result in results}
    pages["summary.html"] = summary_page(assignment, results, warnings)
    pages["answers.html"] = answers_page(assignment, results)
    backups = folder.publish(
        {"marks.csv": sheet.as_csv(), "grades.csv": grades_csv(assignment, results)}
        | {name: page.encode(errors="replace") for name, page in pages.items()}
    )
    # Edits to marks.csv are carried over, so its backup is no news.
    lost = [backup for backup in backups if not backup.name.endswith("-marks.csv")]
    warnings += [f"A file that you had edited was replaced. Your version is {backup}" for backup in lost]
    report_results(results, warnings, out, report)
    return results


def affordable_jobs(limits: Limits) -> int:
    """Return one job for each core, or fewer if that many could not all reach the memory limit at once."""
    cores = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1
    return max(1, min(cores, psutil.virtual_memory().total * 3 // 4 // (limits.memory_mb * MB)))


def run_class(
    submissions: list[Submission], runner: Runner, saved: Path, jobs: int, report: Report
) -> dict[str, list[Outcome]]:
    """Run side by side, saving each run as it ends so that an interrupted class resumes."""
    outcomes = {}
    pool = ThreadPoolExecutor(jobs)
    try:
        students = {
            pool.submit(runner.run_or_recall, each.cells, saved / f"{file_stem(each.student)}.json"): each.student
            for each in submissions
            if each.cells
        }
        for count, future in enumerate(as_completed(students), start=1):
            student = students[future]
            outcomes[student], is_recalled = future.result()
            report(f"[{count}/{len(students)}] {student}: {'unchanged' if is_recalled else 'ran'}")
    finally:
        runner.cancelled.set()
        pool.shutdown(cancel_futures=True)
    return outcomes


def report_results(results: list[Result], warnings: list[str], out: Path, report: Report) -> None:
    for warning in warnings:
        report(f"Warning: {warning}")
    for result in results:
        if result.needs_attention:
            report(f"{result.student}: {result.status}. {' '.join(result.notes)}".strip())
    for status, count in Counter(result.status for result in results).most_common():
        report(f"{count:5}  {status}")
    report(f"Wrote {out / 'grades.csv'}, {out / 'summary.html'} and a page for each student in {out / 'feedback'}")
    if any(mark.flag for result in results for mark in result.marks.values()):
        report(f"Read {out / 'answers.html'}, type marks into {out / 'marks.csv'}, then run this command again.")
