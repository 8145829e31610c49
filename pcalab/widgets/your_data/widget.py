"""The workbench: each action makes a new state, and the whole view is then drawn from that."""

import os
import tempfile
import warnings
from collections.abc import Callable
from dataclasses import replace
from functools import partial
from itertools import islice
from pathlib import Path
from typing import Any, cast

import ipywidgets
from markupsafe import Markup

from pcalab.files.writing import write_atomically
from pcalab.plots.picture import Picture, show
from pcalab.tables import Table, TableError
from pcalab.tables.messages import Message, Remedy
from pcalab.tables.source import File
from pcalab.widgets.machinery.controls import menu
from pcalab.widgets.machinery.download import Download
from pcalab.widgets.machinery.frames import Frame, size_of
from pcalab.widgets.machinery.shell import Shell, kept_work
from pcalab.widgets.machinery.stage import Stage
from pcalab.widgets.your_data import keeping, panes, state
from pcalab.widgets.your_data.confirming import Confirming
from pcalab.widgets.your_data.outcome import Outcome, Stages
from pcalab.widgets.your_data.panel import Panel, offer, show_if, text_box
from pcalab.widgets.your_data.panes import Cards
from pcalab.widgets.your_data.picker import Picker
from pcalab.widgets.your_data.state import Choice, State
from pcalab.workbench import Analysis, reopening, save, saving, script, views
from pcalab.workbench.project import Project, without_questions

ABOVE, BESIDE = ("heading", "error"), ("saved", "cautions")
BELOW = ("table", "summary", "result", "code")
MOST_FOLDERS_SEARCHED = 300


class Workbench(Shell):
    def __init__(self) -> None:
        self.state, self.stages, self.is_busy = keeping.restored(kept_work("workbench")), Stages(), False
        self.stage, self.kept, self.on_stage = Stage(), keeping.Kept(), cast(Frame | None, None)
        self.outcome = Outcome(self.state.project.view)
        self.uploads = tempfile.TemporaryDirectory(prefix="pcalab-uploads-")

        self.panel, self.reopen = Panel(), menu("Reopen", {"": ""})
        self.reading, self.choices, self.looks = self.panel.reading, self.panel.choices, self.panel.looks
        self.information = self.panel.information
        self.picker, self.information_picker = Picker(label="Upload"), Picker(label="Upload information")
        self.confirming = Confirming(self.act)
        self.change_button = ipywidgets.Button(description="Change the samples or labels")
        self.ask_button = ipywidgets.Button(description="Ask the questions again")
        for button in (self.change_button, self.ask_button):
            button.layout = {"width": "auto", "align_items": "center"}
        self.folder, self.download = text_box("Folder", "pca_results"), Download()
        self.save_button = ipywidgets.Button(description="Save")
        control_names = {name: control.description for name, control in self.reading.items()}
        self.panes: dict[str, Any] = {name: ipywidgets.HTML() for name in ("heading", "saved", *BELOW)}
        self.panes |= {name: Cards(self.answer, control_names) for name in ("error", "cautions")}

        for control in self.panel.controls:
            control.observe(
                lambda _, control=control: self.act(partial(self.panel.take, control), is_control=True), "value"
            )
        self.picker.observe(lambda _: self.act(lambda now: state.with_data(now, self.picker.choice())), "count")
        self.information_picker.observe(lambda _: self.act(self.open_information), "count")
        self.reopen.observe(lambda _: self.act(self.open_saved), "value")
        self.change_button.on_click(lambda _: self.act(lambda now: replace(now, is_confirmed=False, news="")))
        self.ask_button.on_click(lambda _: self.act(state.unanswered))
        self.save_button.on_click(lambda _: self.act(self.save))

        inputs = [(control, "value") for control in self.panel.controls]
        inputs += [(self.picker, "count"), (self.information_picker, "count")]
        keeps = {name: (self.kept, name) for name in ("files", "settings")}
        super().__init__([self.arranged(), *(self.panes[name] for name in BELOW)], inputs, "workbench", keeps)
        self.add_class("pcalab-workbench")
        self.picker.path = (
            "" if self.state.source == str(state.EXAMPLE) else str(self.state.paths.get(self.state.project.data, ""))
        )
        self.act(lambda now: now)
        self.keep_newest("workbench", self.let_go)

    @property
    def table(self) -> Table | None:
        return self.outcome.table

    @property
    def analysis(self) -> Analysis | None:
        return self.outcome.analysis

    @property
    def picture(self) -> Frame | None:
        return self.outcome.picture

    def project(self) -> Project:
        """The project as it is shown, with the figure and the colours that were left to the workbench."""
        return replace(self.state.project, view=self.outcome.view)

    def arranged(self) -> Any:
        def folded(title: str, *controls: Any) -> Any:
            return ipywidgets.Accordion([ipywidgets.VBox(controls)], titles=[title])

        reading = [control for name, control in self.reading.items() if name != "encoding"]
        choices = list(self.choices.values())
        sections = {
            "1. Read": [self.picker, self.reopen, *reading[:4], self.information],
            "": [
                folded("Groups from another file", self.information_picker),
                folded("More reading options", *reading[4:]),
            ],
            "2. Prepare": [*choices[:-3], folded("Method and divisor", *choices[-3:])],
            "3. Look": list(self.looks.values()),
            "4. Keep": [self.folder, self.save_button],
        }
        parts = []
        for title, controls in sections.items():
            parts += [ipywidgets.HTML(panes.titled(title)), *controls] if title else controls
        heading, error, saved, cautions = (self.panes[name] for name in (*ABOVE, *BESIDE))
        ways_back = [self.change_button, self.ask_button, self.reading["encoding"]]
        about_the_names = ipywidgets.Box(ways_back).add_class("pcalab-answers")
        results = [heading, about_the_names, self.confirming, error, self.stage, saved, self.download, cautions]
        # At their narrowest, the two columns fit side by side in a window of 1024 px with the file browser open.
        outcome = ipywidgets.VBox(results, layout={"flex": "1 1 300px"})
        controls = ipywidgets.Box(parts, layout={"flex": "0 0 clamp(230px, 36%, 304px)"}).add_class("pcalab-controls")
        return ipywidgets.Box([controls, outcome.add_class("pcalab-outcome")]).add_class("pcalab-bench")

    def let_go(self) -> None:
        """Let go of the table, which may be large."""
        self.is_busy = True
        self.state, self.stages, self.outcome = state.opening(), Stages(), Outcome(self.outcome.view)
        self.picker.content = self.information_picker.content = b""
        self.download.offer()
        self.uploads.cleanup()

    def act(self, action: Callable[[State], State], is_control: bool = False) -> None:
        if self.is_busy:  # It is `show` that has set a control.
            return
        self.is_busy = True
        self.status.busy = not is_control  # The browser itself sees that a control is ahead of the picture.
        try:
            self.state = action(replace(self.state, save_fault=None))
            self.outcome = self.stages.outcome(self.state)
            self.show(self.state, self.outcome)
            self.kept.record(self.state)
        except OSError as error:  # as from a full disk. ipywidgets would send it to a log that no learner sees.
            self.outcome = Outcome(self.outcome.view, faults=[error])
            self.show(self.state, self.outcome)
        finally:
            self.mark_current()
            self.is_busy = self.status.busy = False

    def answer(self, remedy: Remedy) -> None:
        self.act(lambda now: state.answered(now, remedy))

    def open_information(self, now: State) -> State:
        return state.with_information(now, self.information_picker.choice())

    def open_saved(self, now: State) -> State:
        if not self.reopen.value:
            return now
        self.picker.path = self.reopen.value
        return state.with_data(now, Choice(Path(self.reopen.value), "", b""), restore=True)

    def save(self, now: State) -> State:
        project, name = self.project(), self.folder.value.strip() or "pca_results"
        # The second click of a double click arrives once the first has been dealt with.
        is_saved = now.saved and now.saved[:2] == (project, name) and now.saved[2].is_dir()
        if is_saved or self.analysis is None or self.picture is None:
            return now
        try:
            return replace(now, saved=(project, name, save(self.analysis, name, project.view)))
        except (OSError, ValueError) as error:
            return replace(now, saved=None, save_fault=error)

    def show(self, now: State, found: Outcome) -> None:
        table, analysis, picture = found.table, found.analysis, found.picture
        recall, shown = self.stages.recall, dict.fromkeys(BELOW, "")
        if picture is None or self.stages.figure is None:
            self.stage.opening = {}
        elif picture is not self.on_stage:
            self.stage.open_with(picture, **size_of(self.stages.figure), alt=views.FIGURES[found.view.figure])
        self.on_stage = picture
        if analysis and picture:
            shown["summary"] = panes.titled("How it was prepared", panes.bullets([*analysis.notes, found.guide]))
            shown["result"] = panes.code("The result", repr(analysis.result))
            shown["code"] = panes.code("The same in code", self.code(now, analysis))
        if table:
            shown["table"] = recall("preview", table, lambda: panes.preview(table))
        name = now.chosen if "data" in now.slips else now.project.data.name
        shown["heading"] = panes.heading(name, now.news, table if now.is_confirmed else None, analysis)
        for pane, text in shown.items():
            self.panes[pane].value = text

        faults: list[Message | Exception] = []
        for fault in found.faults:
            faults += fault.messages if isinstance(fault, TableError) else [fault]
        self.panes["error"].show(faults)
        undoable = [note for note in table.notes if note.is_note and note.remedies] if table and picture else []
        self.panes["cautions"].show([*found.remarks, *undoable])
        self.show_saved(now)
        self.panel.show(now, found)
        self.confirming.show(now, found)
        show_if(self.change_button, now.is_confirmed and not now.slips)
        show_if(self.ask_button, state.ANSWERS & now.project.reading.keys() and not now.slips)
        self.save_button.disabled = picture is None

    def show_saved(self, now: State) -> None:
        folder = (
            now.saved[2]
            if now.saved and self.picture and now.saved[0] == self.project() and now.saved[2].is_dir()
            else None
        )
        if folder:
            self.download.offer(
                f"{folder.name}.zip", self.stages.recall("zip", now.saved, lambda: saving.as_zip(folder))
            )
        else:
            self.download.offer()
        message = panes.bullets([f"Saved in {from_here(folder)}"]) if folder else ""
        self.panes["saved"].value = panes.card(now.save_fault, []) if now.save_fault else message
        folders = sorted({*saved_folders(), *([from_here(folder)] if folder else [])})
        offer(self.reopen, {"(choose a saved folder)": ""} | {name: name for name in folders}, "")
        show_if(self.reopen, folders)

    def code(self, now: State, analysis: Analysis) -> str:
        """Lines that run as they stand in this notebook. An upload is copied to a temporary folder for that."""

        def place(file: File, name: str) -> str:
            if now.paths.get(file) == state.EXAMPLE:
                return f"datasets.FOLDER / {file.name!r}"
            if file in now.paths:
                return repr(str(now.paths[file]))
            copy = Path(self.uploads.name, f"{hash(file) % 10**8:08}", name.partition("_")[2])
            if not copy.exists():
                write_atomically(copy, file.content)
            return repr(str(copy))

        places = {file: place(file, name) for file, name in now.project.file_names.items()}
        lines = script.steps(self.project(), analysis, without_questions(analysis.table), places)
        if not places.keys() <= now.paths.keys():
            lines.insert(0, "# This copy of your upload is deleted when the kernel stops. To keep it, press Save.")
        return script.with_imports(lines)

    def picture_for_still(self) -> Picture | None:
        if self.picture is None or self.stages.figure is None:
            return None
        with warnings.catch_warnings(action="ignore"):  # A missing font has its remark.
            return show(self.stages.figure, views.FIGURES[self.outcome.view.figure])

    def still(self, picture: Markup) -> Markup:
        above, below = ("".join(self.panes[name].value for name in names) for names in (ABOVE, (*BESIDE, *BELOW)))
        return Markup(above) + picture + Markup(below.replace("h3>", "b>"))


def from_here(folder: Path) -> str:
    return folder.relative_to(Path.cwd()).as_posix() if folder.is_relative_to(Path.cwd()) else str(folder)


def saved_folders() -> list[str]:
    """Search below the notebook's folder, nearest first."""
    found, waiting = [], [Path()]
    for folder in islice(waiting, MOST_FOLDERS_SEARCHED):
        _, folders, names = next(os.walk(folder), ("", [], []))
        waiting += [folder / name for name in sorted(folders) if not name.startswith((".", "__"))]
        found += [folder.as_posix()] if folder != Path() and reopening.is_saved(names) else []
    return found
