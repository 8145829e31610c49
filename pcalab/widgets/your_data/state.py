"""The workbench's one state, and how each action changes it. Everything on show is drawn from it."""

import re
from dataclasses import dataclass, field, replace
from itertools import pairwise
from pathlib import Path
from typing import Any

from pcalab import datasets
from pcalab.browser import IS_BROWSER
from pcalab.tables import TableError
from pcalab.tables.choices import Choices, tidied
from pcalab.tables.messages import Message, Remedy, listing
from pcalab.tables.reader import lines_of
from pcalab.tables.source import File, load
from pcalab.tables.table import Information
from pcalab.tables.workbook import sheet_titles
from pcalab.workbench import View, reopening
from pcalab.workbench.project import Project

OUT_OF_REACH = "No such file is here. In the browser, a path cannot reach your computer's files: press Upload."
EXAMPLE = datasets.FOLDER / "penguins.csv"
OPENING_VIEW = View(figure="", colour="", names=True)
# These name rows or columns of the result, so they do not outlive a swap of the two.
BOUND_TO_A_SIDE = ("variables", "samples", "labels", "leave_out", "spread")
# The answers to the reader's questions that no control in plain sight shows.
ANSWERS = {"variables", "samples", "leave_out", "spread", "missing", "codes", "negatives"}
ANSWERS |= {"qualifiers", "hidden_rows", "fill_down"}
LINES_COMPARED = 2000


@dataclass(frozen=True)
class State:
    project: Project
    chosen: str = ""  # the path or the upload's name that was last asked for
    source: str = ""  # the last one that could be opened
    paths: dict[File, Path] = field(default_factory=dict)  # where the files lie that were not uploaded
    slips: dict[str, tuple[Any, Exception]] = field(default_factory=dict)  # by control: what was typed, and its fault
    remarks: tuple[Message, ...] = ()
    news: str = ""
    saved: tuple[Project, str, Path] | None = None  # what was saved, under which name, and where
    save_fault: Exception | None = None
    is_confirmed: bool = True  # False while the learner has yet to say which are the samples


@dataclass(frozen=True)
class Choice:
    """A file that the learner has pointed to."""

    path: Path | None
    name: str
    content: bytes

    def file(self) -> File:
        """A path is read once, so that what is saved later is what was analysed."""
        return load(self.path) if self.path else load(self.content, self.name)

    def __str__(self) -> str:
        return str(self.path or self.name)


def opening() -> State:
    file = load(EXAMPLE)
    return State(Project(data=file, view=OPENING_VIEW), file.name, str(EXAMPLE), {file: EXAMPLE})


def changed(state: State, control: str = "", **settings: Any) -> State:
    """Return the state with new settings for the project. They mend any slip in the control that they came from."""
    slips = {name: slip for name, slip in state.slips.items() if name != control}
    return replace(state, project=replace(state.project, **settings), slips=slips, news="")


def slipped(state: State, control: str, typed: Any, fault: Exception) -> State:
    return replace(state, slips=state.slips | {control: (typed, fault)}, news="")


def answered(state: State, answer: Remedy) -> State:
    return replace(state, project=state.project.answered(answer), news="")


def unanswered(state: State) -> State:
    reading = {name: value for name, value in state.project.reading.items() if name not in ANSWERS}
    return replace(changed(state, reading=reading), news="Your answers were cleared. Your labels are kept.")


def without_lost_names(project: Project) -> tuple[Project, list[str]]:
    """A corrected file may have lost a row or column that was left out. Return those names too."""
    try:
        if project.reading.get("leave_out"):
            project.read()
    except TableError as error:
        fault = error.messages[-1]
        if fault.kind == "unknown names" and "leave_out" in fault.remedies[0].settings:
            others = [name for name in project.reading["leave_out"] if name not in fault.facts["names"]]
            return replace(project, reading=tidied(project.reading | {"leave_out": others})), fault.facts["names"]
    return project, []


def reading_for(state: State, transpose: bool) -> dict[str, Any]:
    """Return the reader's arguments for the file with its samples in columns, or in rows."""
    before = state.project.reading
    if bool(before.get("transpose")) == transpose:
        return before
    reading = {name: value for name, value in before.items() if name not in BOUND_TO_A_SIDE}
    if isinstance(reading.get("negatives"), list):
        del reading["negatives"]
    return reading | {"transpose": transpose}


def confirmed(state: State, transpose: bool) -> State:
    reading = reading_for(state, transpose) | {"transpose": transpose}
    return replace(changed(state, reading=reading), is_confirmed=True)


def labelled(state: State, names: tuple[str, ...]) -> State:
    reading = state.project.reading
    variables = [name for name in reading.get("variables", []) if name not in names]
    return changed(state, reading=tidied(reading | {"labels": names, "variables": variables}))


def named(state: State, column: str | int | bool) -> State:
    """The column of names can be neither a label nor a variable."""
    reading: dict[str, Any] = state.project.reading | {"row_names": None if column == "" else column}
    for role in ("labels", "variables"):
        reading[role] = [name for name in reading.get(role, []) if name != column]
    return changed(state, reading=tidied(reading))


def with_data(state: State, choice: Choice, restore: bool = False) -> State:
    """Open a data file or a saved analysis. Whatever cannot be opened leaves the settings as they were."""
    state = replace(state, chosen=str(choice), saved=None)
    if IS_BROWSER and choice.path and not choice.path.exists():
        return slipped(state, "data", None, ValueError(OUT_OF_REACH))
    try:
        if choice.path and choice.path.is_dir():
            return with_saved(state, reopening.from_folder(choice.path), choice, restore)
        file = choice.file()
        if saved := reopening.from_zip(file.content):
            return with_saved(state, saved, choice, restore)
    except (ValueError, OSError) as error:
        return slipped(state, "data", None, error)
    paths, before = {file: choice.path} if choice.path else {}, state.project.data
    is_awaited = not before.content  # by settings that a notebook has kept without their file
    is_corrected = file.name == before.name and (is_awaited or is_same_table(before, file))
    if not is_corrected:  # What suited the last file may misread this one.
        is_bundled = choice.path is not None and choice.path.resolve().parent == datasets.FOLDER.resolve()
        project, news = Project(data=file, view=OPENING_VIEW), "This is a new table, so the settings were reset."
        return State(project, state.chosen, str(choice), paths, news=news, is_confirmed=is_bundled)
    information = tuple(each._replace(file=file) if each.file == before else each for each in state.project.information)
    state = changed(state, "data", data=file, information=information)
    news = f"Read again, {'unchanged' if file == before else 'with changes'}. Your settings are kept."
    project, lost = without_lost_names(state.project)
    news += f" The file no longer has {listing(lost)}, which you had left out." if lost else ""
    paths |= {each: path for each, path in state.paths.items() if each != before}
    return replace(state, project=project, source=str(choice), paths=paths, news=news)


def with_saved(state: State, saved: reopening.Saved, choice: Choice, restore: bool) -> State:
    if not restore and str(choice) == state.source and saved.project.data == state.project.data:
        return replace(changed(state, "data"), news="Read again, unchanged. Your settings are kept.")
    folder = choice.path if choice.path and choice.path.is_dir() else None
    paths = {
        file: folder / name for file, name in saved.project.file_names.items() if folder and (folder / name).is_file()
    }
    return State(
        saved.project, str(choice), str(choice), paths, remarks=saved.remarks, news="Reopened, with its saved settings."
    )


def with_information(state: State, choice: Choice) -> State:
    try:
        file = choice.file()
        titles = sheet_titles(file.content)
    except ValueError as error:
        return slipped(state, "information", None, error)
    corrected = [each._replace(file=file) for each in state.project.information if each.file.name == file.name]
    information = corrected[0] if corrected else Information(file, next(iter(titles), None))
    state = changed(state, "information", information=(information,))
    return replace(state, paths=state.paths | ({file: choice.path} if choice.path else {}))


def is_same_table(before: File, now: File) -> bool:
    """Whether this is a corrected edition: half of the values still stand side by side under their rows' names."""
    if before.content == now.content:
        return True
    old, new = neighbours_in(before), neighbours_in(now)
    return 2 * len(old & new) > min(len(old), len(new))


def neighbours_in(file: File) -> set[tuple[str, str, str]]:
    found = set()
    try:
        sheets: list[Any] = sheet_titles(file.content)
        for sheet in sheets or [None]:
            lines = lines_of(file.content, Choices(sheet=sheet, separator="\t"), [])[0]
            for i in lines.occupied(range(min(len(lines), LINES_COMPARED))):
                name, *words = re.findall(r"\w+", lines[i][:2000]) or [""]
                found |= {(name, *pair) for pair in pairwise(["", *words]) if pair[1].isdigit() and pair != ("0", "0")}
    except TableError:  # A file that was being mended has nothing else to go by.
        found = {("", "", line) for line in file.content.decode("latin-1").splitlines()[:LINES_COMPARED]}
    return found
