"""`pcalab grade`: run a class's submissions, and write the gradebook and the feedback."""

import compileall
import contextlib
import os
from collections import Counter
from collections.abc import Callable, Sequence
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass, replace
from pathlib import Path

import psutil
from tqdm import tqdm

from pcalab.safeguards.validation import and_more
from pcalab_instructor.grading import ClassroomError
from pcalab_instructor.grading.collecting.enrolment import enrol, former_names
from pcalab_instructor.grading.collecting.layouts import Layout
from pcalab_instructor.grading.collecting.roster import Roster, read_roster
from pcalab_instructor.grading.collecting.submissions import Submission, describe_layout, gather
from pcalab_instructor.grading.fingerprints import digest, file_stem
from pcalab_instructor.grading.reporting.mistakes import choices_file
from pcalab_instructor.grading.reporting.outfolder import MarksChanged, OutFolder
from pcalab_instructor.grading.reporting.pages import answers_page, feedback_page, summary_page
from pcalab_instructor.grading.reporting.upload import Upload, prepare_upload
from pcalab_instructor.grading.running.isolation import ISOLATED, NOT_ISOLATED, sandbox_for_submissions
from pcalab_instructor.grading.running.limits import MB, Limits
from pcalab_instructor.grading.running.runner import Runner, as_finished
from pcalab_instructor.grading.running.scratch import OUR_CODE
from pcalab_instructor.grading.scoring import gradebook
from pcalab_instructor.grading.scoring.gradebook import Result
from pcalab_instructor.grading.scoring.identity import UNCHECKED, can_check, doubts_about_names
from pcalab_instructor.grading.scoring.mark_files import MarkFile, changes_in, read_mark_file, require_this_class
from pcalab_instructor.grading.scoring.marks import KEY, MarkSheet, read_marks
from pcalab_instructor.grading.scoring.saved_marks import catch_up, take_in
from pcalab_instructor.grading.scoring.tries import Run, run_submission
from pcalab_instructor.grading.source.assignment import Assignment, load_assignment
from pcalab_instructor.grading.source.rehearsal import rehearse
from pcalab_instructor.grading.source.survey import with_its_files

Report = Callable[[str], None]
NAMES_SHOWN = 5
CAUGHT_UP = (
    "marks.csv lacked changes from answers.html that were taken in earlier. That happens when it is deleted, or when "
    "an older copy is saved over it. Those changes have been put back."
)


@dataclass(frozen=True)
class Options:
    limits: Limits = Limits()
    jobs: int | None = None
    layout: Layout = "auto"
    roster: Path | None = None
    column: str | None = None
    isolate: bool = True
    marks: Sequence[Path] = ()  # files that answers.html has saved


@dataclass(frozen=True)
class Work:
    """What a class has handed in, and how it ran."""

    assignment: Assignment
    submissions: list[Submission]
    runs: dict[str, Run]
    roster: Roster | None
    limits: Limits


def grade(source: Path, handed_in: Path, out: Path, options: Options, report: Report = print) -> list[Result]:
    """Grade the folder or zip handed_in against source, write the results to out, and return them."""
    if out.resolve().is_relative_to(handed_in.resolve()):
        raise ClassroomError(f"{out} lies among the submissions, which are never written to. Give --out elsewhere.")
    if options.column and not options.roster:
        raise ClassroomError("--column picks a column of the roster. Add --roster FILE.")
    if options.roster and options.roster.resolve().is_relative_to((out / "upload").resolve()):
        raise ClassroomError(f"{options.roster} is written by this command. Give --roster the platform's own file.")
    assignment = load_assignment(source, off_limits=[handed_in, out, *filter(None, [options.roster])])
    read_marks(out / "marks.csv")  # Refuse a damaged sheet now, not after the wait.
    folder = OutFolder(out, assignment.name)
    files = [read_mark_file(path, assignment.name, folder.id) for path in options.marks]
    roster = read_roster(options.roster, options.column, assignment.titles) if options.roster else None
    submissions, strays = gather(handed_in, assignment, options.layout, roster.ids if roster else ())
    sandbox = sandbox_for_submissions([source, handed_in, out], options.isolate)
    report(describe_layout(submissions))
    if roster:
        submissions = enrol(roster, submissions)

    for package in OUR_CODE:  # A worker cannot save what it compiles, so each would do it again.
        compileall.compile_dir(package, quiet=2)
    report(ISOLATED if sandbox else NOT_ISOLATED)
    report(f"Checking the solutions in {source.name}")
    runner = with_its_files(Runner(assignment, options.limits, sandbox), out / "runs")
    assignment = runner.assignment
    rehearsal = rehearse(assignment, runner, out / "runs")
    warnings = rehearsal.warnings + rehearsal.unfit_to_hand_out
    if strays:
        warnings.append(f"These files are no notebooks, and were ignored: {', '.join(strays)}")
    if not roster and "upload/grades.csv" in folder.written:
        warnings.append("Without --roster the files in upload/ would be out of date, so they were removed.")
    runs = run_class(assignment, submissions, runner, out / "runs" / "students", options.jobs, report)

    work = Work(assignment, submissions, runs, roster, options.limits)
    earlier_scores, batches_before = gradebook.scores_in(out / "grades.csv"), len(folder.history.batches)
    results, upload, remarks = write_results(work, files, folder, warnings if sandbox else [NOT_ISOLATED, *warnings])
    if files:
        count = sum(map(len, folder.history.batches[batches_before:]))
        report(f"Changes taken into marks.csv: {count}. A change that was taken in earlier is not taken in again.")
    warnings += remarks
    # Edits to marks.csv are carried over, so its backup is no news.
    lost = [backup for backup in folder.backups if not backup.name.endswith("-marks.csv")]
    warnings += [f"A file that you had edited was replaced. Your version is {backup}" for backup in lost]
    report_results(results, warnings, gradebook.changed_scores(earlier_scores, results), out, report)
    for remark in upload.remarks:
        report(remark)
    return results


def write_results(
    work: Work, files: list[MarkFile], folder: OutFolder, warnings: list[str]
) -> tuple[list[Result], Upload, list[str]]:
    """Take the files of marks in, count all the marks, and write every output. Return new warnings too."""
    assignment, roster = work.assignment, work.roster
    for file in (file for file in files if file.folder is None):
        sheet = addressed_sheet(work, files, folder)
        require_this_class(file, sheet, fingerprints_of(work, files, folder), folder.history.taken())
    while True:  # The instructor may save marks.csv at any moment. Then the marks are counted again.
        marks_as_read = folder.marks()
        sheet = addressed_sheet(work, files, folder)
        remarks = [CAUGHT_UP] if catch_up(sheet, folder.history) else []
        changes = [change for file in files for change in changes_in(file, sheet, folder.history.taken())]
        history = take_in(sheet, changes, folder.history)
        results = count_marks(work, sheet)
        if roster and not can_check(roster, {result.student: result.me for result in results}):
            remarks.append(UNCHECKED)
        upload = prepare_upload(assignment, roster, results) if roster else Upload({}, [])
        pages = {f"feedback/{result.page}": feedback_page(assignment, result) for result in results}
        pages["summary.html"] = summary_page(assignment, results, warnings + remarks)
        pages["answers.html"] = answers_page(assignment, results, sheet.students, folder.id, history.taken())
        contents = {"marks.csv": sheet.as_csv(), "grades.csv": gradebook.grades_csv(assignment, results)}
        contents |= choices_file(results)
        contents |= {name: page.encode(errors="replace") for name, page in pages.items()} | upload.files
        with contextlib.suppress(MarksChanged):
            folder.publish(contents, marks_as_read, history)
            return results, upload, remarks


def addressed_sheet(work: Work, files: list[MarkFile], folder: OutFolder) -> MarkSheet:
    sheet = read_marks(folder.path / "marks.csv")
    names = {row["student"].strip().removeprefix("'") for row in sheet.rows}.union(*(file.students for file in files))
    names |= {change.student for batch in folder.history.batches for change in batch}
    unknown = names - {each.student for each in work.submissions}
    former = former_names(work.roster, unknown) if work.roster else {}
    gradebook.address(sheet, work.assignment, work.submissions, former)
    return sheet


def fingerprints_of(work: Work, files: list[MarkFile], folder: OutFolder) -> set[tuple[str, str, str]]:
    """Return those of each answer as the last run found it, and as it is now. A blank answer could be anyone's."""
    sheet, found = addressed_sheet(work, files, folder), set()
    for (student, question), rows in sheet.unclaimed.items():
        found |= {(student, question, key[2]) for row in rows if (key := KEY.fullmatch(row["key"]))}
    for result in count_marks(work, sheet):
        found |= {(result.student, question, subject.what) for question, (subject, _) in result.rows.items()}
    return {(student, question, what) for student, question, what in found if what != digest([])}


def count_marks(work: Work, sheet: MarkSheet) -> list[Result]:
    assignment, runs = work.assignment, work.runs
    results = [
        gradebook.assess(assignment, each, runs.get(each.student), sheet, work.limits) for each in work.submissions
    ]
    doubts = dict(doubts_about_names(work.submissions, {result.student: result.me for result in results}, work.roster))
    for result in (result for result in results if result.student in runs):
        if result.student in doubts or sheet.has_entry(result.student, gradebook.NAME):
            gradebook.add_doubt_about_name(result, doubts.get(result.student), sheet, assignment.max_score)
    return gradebook.account_for_orphans(results, sheet)


def affordable_jobs(limits: Limits) -> int:
    """Return one job for each core, or fewer if that many could not all reach the memory limit at once."""
    cores = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1
    return max(1, min(cores, psutil.virtual_memory().total * 3 // 4 // (limits.memory_mb * MB)))


def run_class(
    assignment: Assignment, submissions: list[Submission], runner: Runner, saved: Path, jobs: int | None, report: Report
) -> dict[str, Run]:
    """Run side by side, saving each run as it ends so that an interrupted class resumes."""
    runs, students = {}, {}
    pool = ThreadPoolExecutor(jobs or affordable_jobs(runner.limits))
    try:
        for each in (each for each in submissions if each.cells):
            place = saved / f"{file_stem(each.student)}.json"
            own_runner = replace(runner, own_files=each.own_files)
            students[pool.submit(run_submission, assignment, each.cells, own_runner, place)] = each.student
        for future in tqdm(as_finished(students), total=len(students), unit="notebook", delay=2):
            runs[students[future]] = future.result()
    finally:
        runner.cancelled.set()
        pool.shutdown(cancel_futures=True)
    ran = sorted(student for student, run in runs.items() if not run.is_recalled)
    names = ", ".join(ran[:NAMES_SHOWN]) + and_more(len(ran) - NAMES_SHOWN)
    report(f"Unchanged: {len(runs) - len(ran)}. Ran: {names or 'none'}")
    return runs


def report_results(results: list[Result], warnings: list[str], changes: list[str], out: Path, report: Report) -> None:
    for warning in warnings:
        report(f"Warning: {warning}")
    for result in results:
        if result.needs_attention:
            report(f"{result.student}: {result.status}. {' '.join(result.notes)}".strip())
    if changes:
        report("\n  ".join(["Scores changed since the last run:", *changes]))
    for status, count in Counter(result.status for result in results).most_common():
        report(f"{count:5}  {status}")
    report(f"Wrote {out / 'grades.csv'}, {out / 'summary.html'} and a page for each student in {out / 'feedback'}")
    if any(gradebook.UNSETTLED & set(result.flags) for result in results):
        report(f"Mark in {out / 'answers.html'}, save the marks there, and run this again with --marks FILE.")
