"""The workbench: read, prepare, look and keep. A change repeats its own stage and the later ones."""

from collections.abc import Callable
from dataclasses import asdict
from pathlib import Path
from typing import Any

import ipywidgets

from pcalab import datasets
from pcalab.plots.picture import Picture
from pcalab.still import STILL
from pcalab.tables import Table, TableError
from pcalab.tables.workbook import sheet_titles
from pcalab.widgets.bench import panel, panes
from pcalab.widgets.bench.picker import Picker
from pcalab.widgets.machinery.controls import menu
from pcalab.widgets.machinery.download import Download
from pcalab.widgets.machinery.status import Status, keep_newest
from pcalab.workbench import Analysis, advice, analyse, project, save, saving, views
from pcalab.workbench.project import File, Project
from pcalab.workbench.script import script

EXAMPLE = "penguins.csv"
READ, PREPARE, LOOK = range(3)
BESIDE = ("heading", "error", "figure", "cautions")
BELOW = ("table", "summary", "result", "code")
PANES_OF_STAGE = (("table",), ("summary", "result", "cautions"), ("figure", "code"))


class Workbench(ipywidgets.VBox):
    def __init__(self) -> None:
        self.file: File | None = None
        self.other_file: File | None = None  # of sample information
        self.table: Table | None = None
        self.analysis: Analysis | None = None
        self.picture: Picture | None = None
        self.saved: tuple[Project, str, Path] | None = None
        self.wanted: Project | None = None  # settings that wait for the table to offer their names
        self.name, self.news, self.busy = "", "", False

        self.picker, self.information_picker = Picker(label="Upload"), Picker(label="Upload information")
        self.reading, self.choices, self.looks = (
            panel.reading_controls(),
            panel.recipe_controls(),
            panel.look_controls(),
        )
        self.information, self.reopen = menu("Groups from", panel.NOTHING), menu("Reopen", panel.NOTHING)
        self.folder, self.download = panel.text_box("Folder", "pca_results"), Download()
        self.save_button = ipywidgets.Button(description="Save")
        self.panes = {name: ipywidgets.HTML() for name in (*BESIDE, *BELOW, "saved")}
        stages = ([*self.reading.values(), self.information], self.choices.values(), self.looks.values())
        for stage, controls in enumerate(stages):
            for control in controls:
                control.observe(lambda _, stage=stage: self.work(lambda: self.update(stage)), "value")
        self.picker.observe(lambda _: self.work(self.open_choice), "count")
        self.information_picker.observe(lambda _: self.work(self.open_information), "count")
        self.reopen.observe(lambda _: self.work(self.open_saved), "value")
        self.save_button.on_click(self.save)

        inputs = [(control, "value") for controls in stages for control in controls]
        self.status = Status([*inputs, (self.picker, "count"), (self.information_picker, "count")])
        super().__init__([self.status, self.arranged(), *(self.panes[name] for name in BELOW)])
        self.add_class("pcalab-widget").add_class("pcalab-workbench")
        self.work(lambda: self.load(Project(data=File(EXAMPLE, (datasets.FOLDER / EXAMPLE).read_bytes()))))
        keep_newest("workbench", self.retire)

    def arranged(self) -> Any:
        def folded(title: str, *controls: Any) -> Any:
            return ipywidgets.Accordion([ipywidgets.VBox(controls)], titles=[title])

        reading, choices = list(self.reading.values()), list(self.choices.values())
        sections = {
            "1. Read": [self.picker, self.reopen, *reading[:3], self.information],
            "": [
                folded("Groups from another file", self.information_picker),
                folded("More reading options", *reading[3:]),
            ],
            "2. Prepare": [*choices[:-3], folded("Method and divisor", *choices[-3:])],
            "3. Look": list(self.looks.values()),
            "4. Keep": [self.folder, self.save_button],
        }
        parts = []
        for title, controls in sections.items():
            parts += [ipywidgets.HTML(f"<h3>{title}</h3>"), *controls] if title else controls
        *above, cautions = (self.panes[name] for name in BESIDE)
        outcome = ipywidgets.VBox([*above, self.panes["saved"], self.download, cautions]).add_class("pcalab-outcome")
        return ipywidgets.Box([ipywidgets.Box(parts).add_class("pcalab-controls"), outcome]).add_class("pcalab-bench")

    def retire(self) -> None:
        """Let go of the table, which may be large."""
        self.status.retired = self.busy = True
        self.file = self.other_file = self.table = self.analysis = self.picture = self.saved = self.wanted = None
        self.picker.content = self.information_picker.content = b""
        self.download.offer()

    def work(self, action: Callable[[], None]) -> None:
        """Whatever goes wrong is shown, and nothing that came before it stays."""
        if self.busy:
            return
        self.busy = self.status.busy = True
        self.panes["saved"].value, self.news = "", ""
        self.download.offer()
        try:
            action()
            self.panes["error"].value = ""
        except Exception as error:  # ipywidgets would send it to a log that no learner sees.
            self.panes["error"].value = panes.failure(error)
            for names, product in zip(PANES_OF_STAGE, (self.table, self.analysis, self.picture), strict=True):
                for name in names if product is None else ():
                    self.panes[name].value = ""
            if self.table is not None and self.analysis is None:
                self.panes["cautions"].value = panes.bullets(self.table.doubts, "pcalab-caution")
        finally:
            self.panes["heading"].value = panes.heading(self.name, self.table, self.news)
            self.show_what_is_relevant()
            self.status.mark_current()
            self.busy = self.status.busy = False

    def forget(self, stage: int) -> None:
        self.table = self.table if stage > READ else None
        self.analysis = self.analysis if stage > PREPARE else None
        self.picture = None

    def open_choice(self) -> None:
        before, place = self.file, self.picker.place
        self.file, self.name = None, place.name if place else self.picker.name
        self.forget(READ)
        if place and place.is_dir():
            return self.load(project.from_folder(place), "Its saved settings are restored.")
        file = self.picker.file()
        if saved := project.from_zip(file.content):
            return self.load(saved, "Its saved settings are restored.")
        if before is None or file.name != before.name:  # What suited the last file may misread this one.
            return self.load(Project(data=file), "The settings start afresh.")
        self.file, self.news = (
            file,
            f"Read again, {'unchanged' if file == before else 'with changes'}. Your settings are kept.",
        )
        self.offer_sheets()
        self.update(READ)

    def open_information(self) -> None:
        self.other_file = None
        self.forget(READ)
        try:
            self.other_file = self.information_picker.file()
        finally:
            self.offer_sheets()
        self.information.value = next(
            each for each in panel.options_of(self.information) if each and each[0] == "other"
        )
        self.update(READ)

    def open_saved(self) -> None:
        if folder := self.reopen.value:
            self.reopen.value, self.file, self.name = "", None, folder
            self.forget(READ)
            self.load(project.from_folder(Path(folder)), f"Reopened from {folder}.")
            self.picker.path = folder

    def load(self, wanted: Project, news: str = "") -> None:
        self.file, self.name, self.news, self.wanted = wanted.data, wanted.data.name, news, wanted
        is_same_file = wanted.information == wanted.data
        self.other_file = None if is_same_file else wanted.information
        self.offer_sheets()
        source = ("same" if is_same_file else "other", wanted.information_sheet) if wanted.information else ""
        panel.set_values({"": self.information}, {"": source})
        panel.set_values(self.reading, panel.reading_values(wanted.reading, self.reading))
        panel.set_values(self.choices, asdict(wanted.recipe))
        self.update(READ)

    def offer_sheets(self) -> None:
        titles = sheet_titles(self.file.content) if self.file else []
        panel.offer(self.reading["sheet"], panel.by_name(titles, panel.AUTOMATIC))
        sources: dict[str, Any] = {f"sheet {title}": ("same", title) for title in titles if len(titles) > 1}
        if other := self.other_file:
            sheets: dict[str, Any] = {
                f"{other.name}: {title}": ("other", title) for title in sheet_titles(other.content)
            }
            sources |= sheets or {other.name: ("other", None)}
        panel.offer(self.information, panel.NOTHING | sources)

    def project(self) -> Project:
        if self.file is None:
            raise ValueError("There is no file to analyse. Upload one, or type a path and press Enter.")
        source, sheet = self.information.value or (None, None)
        return Project(
            data=self.file,
            reading=panel.reading_from(self.reading),
            information={"same": self.file, "other": self.other_file}.get(source or ""),
            information_sheet=sheet,
            recipe=panel.recipe_from(self.choices),
            view=panel.view_from(self.looks),
            figure=self.looks["figure"].value,
        )

    def update(self, stage: int) -> None:
        self.forget(stage)
        table = self.table or self.read()
        self.draw(self.analysis or self.analyse(table))

    def read(self) -> Table:
        current, known = self.project(), panel.options_of(self.looks["colour"])
        try:
            table = current.read()
        except TableError as error:
            is_one_of_several = len(self.reading["sheet"].options) > 2 and "sheet=" not in str(error)
            raise TableError(str(error) + " Or choose another Sheet." * is_one_of_several) from None
        self.table = table = current.informed(table)
        variables, samples = (panel.by_name(names[: panel.MOST_LISTED]) for names in table.data.axes[::-1])
        for name, options in (("without_variables", variables), ("without_samples", samples)):
            panel.offer(self.choices[name], options)
        panel.offer(self.looks["colour"], panel.by_name([*table.labels, *table.data]))
        groups = [name for name in table.labels if 1 < table.labels[name].nunique() <= min(20, len(table.labels) - 1)]
        if self.wanted:
            self.looks["colour"].value, known = "", []
        if self.wanted and not self.wanted.is_fresh:
            self.offer_logarithms(table)
            panel.set_values(self.choices, asdict(self.wanted.recipe))
        if not self.looks["colour"].value:
            self.looks["colour"].value = next((name for name in groups if name not in known), "")
        self.panes["table"].value = panes.preview(table)
        return table

    def offer_logarithms(self, table: Table) -> None:
        if self.choices["transform"].value.startswith("log"):
            names = panel.by_name(table.data.columns[: panel.MOST_LISTED], {"(all)": ""})
            panel.offer(self.choices["log_variables"], names)

    def analyse(self, table: Table) -> Analysis:
        self.offer_logarithms(table)
        self.analysis = analysis = analyse(table, self.project().recipe)
        left_out = [*self.choices["without_variables"].value, *self.choices["without_samples"].value]
        doubts = [doubt for doubt in table.doubts if not any(f'"{name}"' in doubt for name in left_out)]
        self.panes["cautions"].value = panes.bullets(doubts + advice.cautions(analysis, doubts), "pcalab-caution")
        notes = panes.bullets([*analysis.notes, advice.guide_to_k(analysis)])
        self.panes["summary"].value = f"<h3>How it was prepared</h3>{notes}"
        self.panes["result"].value = panes.code("The result", repr(analysis.result))
        return analysis

    def draw(self, analysis: Analysis) -> None:
        k, wanted, self.wanted = len(analysis.result.eigenvalues), self.wanted, None
        panel.offer(self.looks["figure"], panel.by_name(views.figure_names(analysis), {}))
        if wanted and wanted.is_fresh:
            opening = "scores" if views.is_spectral(analysis) else "biplot"
            panel.set_values(
                self.looks, panel.look_values(views.View(names=True, colour=self.looks["colour"].value), opening)
            )
        elif wanted:
            panel.offer(self.looks["axes"], panel.axes_up_to(k, wanted.figure))
            panel.set_values(self.looks, panel.look_values(wanted.view, wanted.figure))
        panel.offer(self.looks["axes"], panel.axes_up_to(k, self.looks["figure"].value))
        current = self.project()
        self.picture = panes.drawn(views.draw(current.figure, analysis, current.view), views.FIGURES[current.figure])
        self.panes["figure"].value = panes.image(self.picture)
        self.panes["code"].value = panes.code(
            "The same in code, as saved", script(current, analysis).partition("\n")[2]
        )

    def show_what_is_relevant(self) -> None:
        gaps, figure = self.choices["gaps"].value, self.looks["figure"].value
        has_groups = self.analysis and panel.view_from(self.looks).has_groups(self.analysis)
        saved = sorted(path.parent.name for path in Path().glob(f"*/{project.SETTINGS}") if path.parent.name[0] != ".")
        panel.offer(self.reopen, panel.by_name(saved, {"(choose a saved folder)": ""}))
        relevant = {
            self.reopen: saved,
            self.reading["sheet"]: len(self.reading["sheet"].options) > 1,
            self.information: len(self.information.options) > 1,
            self.choices["log_variables"]: self.choices["transform"].value.startswith("log"),
            self.choices["fill"]: gaps == "fill with a value",
            self.choices["fill_axes"]: gaps == "refill from the axes",
            self.choices["low_values"]: self.table and self.table.limits,
            self.looks["scaling"]: figure == "biplot",
            self.looks["arrows"]: figure in ("biplot", "loadings"),
        }
        for control, is_relevant in relevant.items():
            panel.show_if(control, is_relevant)
        self.looks["outline"].disabled, self.save_button.disabled = not has_groups, self.picture is None

    def save(self, _: Any = None) -> None:
        if self.analysis is None or self.picture is None:
            return
        current, name = self.project(), self.folder.value.strip() or "pca_results"
        self.save_button.description, self.save_button.disabled = "Saving…", True
        try:
            # The second click of a double click arrives once the first has been dealt with.
            if not (self.saved and self.saved[:2] == (current, name) and self.saved[2].is_dir()):
                files = {"analysis.py": script(current, self.analysis).encode()} | current.files()
                self.saved = current, name, save(self.analysis, name, current.view, files)
            folder = self.saved[2]
            self.download.offer(f"{folder.name}.zip", saving.zipped(folder))
            self.panes["saved"].value = panes.bullets(
                [f"Saved in {folder.name if folder.parent == Path.cwd() else folder}"]
            )
        except Exception as error:
            self.panes["saved"].value = panes.failure(error)
        finally:
            self.save_button.description = "Save"
            self.busy = True
            self.show_what_is_relevant()
            self.busy = False

    def _repr_mimebundle_(self, **options: Any) -> tuple[dict[str, Any], dict[str, Any]]:
        """Send a still picture along with the live widget, for readers without a kernel."""
        data, metadata = self.picture._repr_mimebundle_() if self.picture else ({}, {})
        parts = {name: self.panes[name].value for name in (*BESIDE, *BELOW)} | {"figure": data.get("text/html", "")}
        data["text/html"] = f"<p><em>{STILL}</em></p>" + "".join(parts.values()).replace("h3>", "b>")
        return {**super()._repr_mimebundle_(**options), **data}, metadata
