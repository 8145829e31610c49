"""The workbench of lesson 11."""

import ast
import html
import inspect
import re
from collections.abc import Callable, Iterable, Sequence
from pathlib import Path
from typing import Any

import ipywidgets
import pandas as pd

from pcalab import datasets
from pcalab.plots.picture import Picture, show
from pcalab.request import METHODS
from pcalab.still import STILL
from pcalab.tables import Table, read_table
from pcalab.widgets.machinery.controls import WHOLE_LABEL, choice, divisor_choice, menu, row, switch
from pcalab.widgets.machinery.status import Status, keep_newest
from pcalab.workbench import Analysis, Recipe, advice, analyse, recipe, save, views

EXAMPLE = "penguins.csv"
# Not None, which ipywidgets takes for "no selection" and shows as an empty menu.
AUTOMATIC = {"automatic": ""}
NOTHING = ("(none)", "")
MOST_LISTED = 20_000
AXES = {
    "1 and 2": (1, 2),
    "1 and 3": (1, 3),
    "2 and 3": (2, 3),
    "3 and 4": (3, 4),
    "1 (not for a biplot)": (1,),
    "1 to 3 (not for a biplot)": (1, 2, 3),
}


def text_box(label: str, value: str = "", hint: str = "", width: int = 220) -> Any:
    layout = {"width": f"{width}px"}
    return ipywidgets.Text(
        value, placeholder=hint, description=label, continuous_update=False, style=WHOLE_LABEL, layout=layout
    )


def reading_controls() -> dict[str, Any]:
    """The arguments of read_table. The rarer ones share a box."""
    return {
        "transpose": switch("Samples are in columns"),
        "blanks": menu("Blanks are", ["missing", "zero"]),
        "decimal": menu("Decimal", AUTOMATIC | {"point": ".", "comma": ","}),
        "separator": menu("Separator", AUTOMATIC | {"comma": ",", "semicolon": ";", "tab": "\t", "spaces": " "}),
        "sheet": text_box("Sheet", hint="automatic", width=170),
        "other": text_box("Other settings", hint='such as header=3, missing=["-999"]', width=420),
    }


def typed_settings(text: str) -> dict[str, Any]:
    """Read keyword arguments as they would be written in Python, without running anything."""
    try:
        call: Any = ast.parse(f"f({text})", mode="eval").body
        settings = {keyword.arg: ast.literal_eval(keyword.value) for keyword in call.keywords}
        inspect.signature(read_table).bind("source", *call.args, **settings)
        if not call.args:
            return settings
    except (SyntaxError, ValueError, TypeError, AttributeError):
        pass
    known = ", ".join(list(inspect.signature(read_table).parameters)[1:])
    raise ValueError(
        f'Write other settings as name=value, with text in quotes: encoding="cp1252". The names are {known}.'
    )


def recipe_controls() -> dict[str, Any]:
    """One control for each field of a Recipe."""
    lists = {"rows": 6, "style": WHOLE_LABEL, "layout": {"width": "350px"}}
    box = {"style": WHOLE_LABEL, "layout": {"width": "150px"}}
    return {
        "without_variables": ipywidgets.SelectMultiple(description="Leave out variables", **lists),
        "without_samples": ipywidgets.SelectMultiple(description="Leave out samples", **lists),
        "gaps": menu("Gaps", recipe.GAPS),
        "fill": ipywidgets.FloatText(description="Value", **box),
        "low_values": menu("Below a detection limit", recipe.LOW_VALUES),
        "transform": menu("Transformation", recipe.TRANSFORMS),
        "method": menu("Method", METHODS),
        "ddof": divisor_choice(),
        "axes": ipywidgets.BoundedIntText(10, min=1, max=1000, description="Most axes", **box),
    }


def bullets(sentences: Iterable[str], style: str = "") -> str:
    items = "".join(f"<li>{html.escape(sentence)}</li>" for sentence in sentences)
    return f'<ul class="{style}">{items}</ul>' if items else ""


def preview(name: str, table: Table) -> str:
    n, p = table.data.shape
    corner = pd.concat([table.data.iloc[:4, :7], table.labels.iloc[:4, :3]], axis=1)
    cells = corner.to_html(border=0, na_rep="(gap)", float_format="{:g}".format, index_names=False)
    return f"<b>{html.escape(name)}</b>: {n:,} samples of {p:,} variables. It begins:{cells}{bullets(table.notes)}"


class Workbench(ipywidgets.VBox):
    """Read, analyse, draw, save. A change repeats its own stage and the later ones."""

    def __init__(self) -> None:
        self.source: Path | bytes = datasets.FOLDER / EXAMPLE
        self.file_name, self.file_code = EXAMPLE, f"datasets.FOLDER / {EXAMPLE!r}"
        self.table: Table | None = None
        self.analysis: Analysis | None = None
        self.picture: Picture | None = None
        self.busy = False

        self.upload = ipywidgets.FileUpload(description="Upload")
        self.path = text_box("or a path", hint="type it, then press Enter", width=420)
        self.reading, self.choices = reading_controls(), recipe_controls()
        self.figure = choice("Figure", list(views.FIGURES))
        self.looks = {
            "colour": menu("Colour by", [NOTHING]),
            "axes": menu("Axes", AXES),
            "scaling": menu("Scaling", [1, 2]),
            "names": switch(f"Name the samples (up to {views.MOST_NAMED})", True),
        }
        self.folder, self.save_button = (
            text_box("Folder", "pca_results", width=300),
            ipywidgets.Button(description="Save"),
        )
        self.panes = {name: ipywidgets.HTML() for name in ("table", "summary", "figure", "result", "code", "saved")}

        self.upload.observe(self.use_upload, "value")
        self.path.observe(self.use_path, "value")
        again = ipywidgets.Button(description="Read again", tooltip="After you have changed the file at that path")
        again.on_click(lambda _: self.update())
        self.save_button.on_click(lambda _: self.attempt("saved", self.save))
        for stage, controls in enumerate((self.reading, self.choices, {"": self.figure, **self.looks})):
            for control in controls.values():
                control.observe(lambda _, stage=stage: self.update(stage), "value")

        sections = {
            "1. Read": [row(self.upload, self.path, again), row(*self.reading.values()), self.panes["table"]],
            "2. Prepare": [row(*self.choices.values()), self.panes["summary"]],
            "3. Look": [row(self.figure), row(*self.looks.values()), self.panes["figure"], self.panes["result"]],
            "4. Keep": [row(self.folder, self.save_button), self.panes["saved"], self.panes["code"]],
        }
        parts = [part for title, rest in sections.items() for part in (ipywidgets.HTML(f"<h4>{title}</h4>"), *rest)]
        shown = [*self.reading.values(), *self.choices.values(), self.figure, *self.looks.values()]
        self.status = Status([(control, "value") for control in shown])
        super().__init__([self.status, *parts])
        self.add_class("pcalab-widget").add_class("pcalab-workbench")
        self.update()
        keep_newest("workbench", self.retire)

    def retire(self) -> None:
        """Let go of the table, which may be large."""
        self.status.retired = self.busy = True
        self.source, self.table, self.analysis, self.picture, self.upload.value = b"", None, None, None, ()

    def use_upload(self, _: Any) -> None:
        for file in self.upload.value:
            # The name comes from the browser, and becomes part of a path when the results are saved.
            name = "data_" + re.sub(r"[^\w.-]", "_", file["name"])
            self.load(bytes(file["content"]), file["name"], repr(name))

    def use_path(self, _: Any) -> None:
        if typed := self.path.value.strip().strip("\"'"):
            path = Path(typed).expanduser().absolute()
            self.load(path, path.name, repr(str(path)))

    def load(self, source: Path | bytes, name: str, code: str) -> None:
        """Start afresh on another file: what suited the last one may misread this one."""
        self.source, self.file_name, self.file_code, self.busy = source, name, code, True
        for controls, defaults in ((self.reading, reading_controls()), (self.choices, recipe_controls())):
            for key, control in controls.items():
                control.value = defaults[key].value
        self.busy = False
        self.update()

    def attempt(self, pane: str, action: Callable[[], str]) -> bool:
        try:
            self.panes[pane].value = action()
        except Exception as error:  # ipywidgets would send it to a log that no learner sees.
            kind = "" if isinstance(error, ValueError) else f"{type(error).__name__}: "
            self.panes[pane].value = bullets([f"{kind}{error}"], "pcalab-stop")
            return False
        return True

    def update(self, stage: int = 0) -> None:
        if self.busy:
            return
        self.busy, self.picture = True, None
        self.table, self.analysis = self.table if stage > 0 else None, self.analysis if stage > 1 else None
        self.panes["saved"].value = ""
        self.status.busy = True
        try:
            stages = [("table", self.read), ("summary", self.analyse), ("figure", self.draw)][stage:]
            working = self.table is not None or stage == 0
            for pane, action in stages:
                if working and (pane != "figure" or self.analysis):
                    working = self.attempt(pane, action)
                else:
                    self.panes[pane].value = ""
            self.panes["result"].value = (
                f"<pre>{html.escape(repr(self.analysis.result))}</pre>" if self.analysis else ""
            )
            self.panes["code"].value = self.code_pane()
            self.save_button.disabled = self.analysis is None
        finally:
            self.busy = False
            self.status.mark_current()
            self.status.busy = False

    def read_options(self) -> dict[str, Any]:
        values = {name: control.value for name, control in self.reading.items()}
        other = typed_settings(values.pop("other"))
        return {name: value for name, value in values.items() if value not in (False, "missing", "")} | other

    def read(self) -> str:
        self.table = table = read_table(self.source, **self.read_options())
        for name, names in (("without_variables", table.data.columns), ("without_samples", table.data.index)):
            offer(self.choices[name], names[:MOST_LISTED])
        groups = [name for name in table.labels if table.labels[name].nunique() <= 20]
        offer(self.looks["colour"], [*groups, *table.data.columns[:200]])
        self.looks["colour"].value = self.looks["colour"].value or next(iter(groups), "")
        self.choices["low_values"].layout.display = None if table.limits else "none"
        return preview(self.file_name, table)

    def analyse(self) -> str:
        assert self.table is not None
        values = {name: control.value for name, control in self.choices.items()}
        for name in ("without_variables", "without_samples"):
            values[name] = tuple(chosen for chosen in values[name] if chosen)
        self.choices["fill"].layout.display = None if values["gaps"] == "fill with a value" else "none"
        self.analysis = analysis = analyse(self.table, Recipe(**values))
        notes = bullets([*analysis.notes, advice.guide_to_k(analysis)])
        return bullets(advice.cautions(analysis), "pcalab-caution") + notes

    def view(self) -> views.View:
        looks = {name: control.value for name, control in self.looks.items()}
        return views.View(colour=looks.pop("colour") or None, **looks)

    def draw(self) -> str:
        assert self.analysis is not None
        self.picture = show(views.draw(self.figure.value, self.analysis, self.view()), views.FIGURES[self.figure.value])
        return self.picture._repr_mimebundle_()[0]["text/html"]

    def code(self) -> str:
        """The lines of Python that repeat the current analysis."""
        assert self.analysis is not None
        reading = ", ".join([self.file_code, *(f"{name}={value!r}" for name, value in self.read_options().items())])
        return views.script(reading, self.analysis, self.view())

    def code_pane(self) -> str:
        if self.analysis is None:
            return ""
        where = " in the saved folder, which gets a copy of your upload" if isinstance(self.source, bytes) else ""
        return f"To repeat this analysis, run these lines{where}:<pre>{html.escape(self.code())}</pre>"

    def save(self) -> str:
        assert self.analysis is not None
        extras = {"analysis.py": self.code().encode()}
        if isinstance(self.source, bytes):
            extras[self.file_code.strip("'")] = self.source
        folder = save(self.analysis, self.folder.value.strip() or "pca_results", self.view(), extras)
        return bullets([f"Saved in {folder}"])

    def _repr_mimebundle_(self, **options: Any) -> tuple[dict[str, Any], dict[str, Any]]:
        """Send a still picture along with the live widget, for readers without a kernel."""
        data, metadata = self.picture._repr_mimebundle_() if self.picture else ({}, {})
        data["text/html"] = f"<p><em>{STILL}</em></p>" + "".join(pane.value for pane in self.panes.values())
        return {**super()._repr_mimebundle_(**options), **data}, metadata


def offer(control: Any, names: Sequence[str]) -> None:
    """List these names after "(none)", keeping what was chosen if it is still there."""
    chosen, present = control.value, set(names)
    control.options = [NOTHING, *((name, name) for name in names)]
    if isinstance(chosen, tuple):
        control.value = tuple(name for name in chosen if name in present)
    elif chosen in present:
        control.value = chosen


def workbench() -> Workbench:
    """Analyse a file of your own. It opens on the penguins."""
    return Workbench()
