"""The workbench's controls: what a change to one does to the state, and how the state sets them all."""

import ast
import csv
from collections.abc import Iterable, Mapping
from contextlib import suppress
from dataclasses import asdict, replace
from typing import Any

import ipywidgets

from pcalab.safeguards.request import METHODS
from pcalab.tables.choices import Choices, tidied
from pcalab.tables.excel import is_workbook
from pcalab.tables.source import File
from pcalab.tables.table import Information
from pcalab.tables.workbook import sheet_titles
from pcalab.widgets.machinery.controls import WHOLE_LABEL, menu, options_of, switch
from pcalab.widgets.your_data import state
from pcalab.widgets.your_data.outcome import Outcome
from pcalab.widgets.your_data.state import State
from pcalab.workbench import recipe, views
from pcalab.workbench.project import Project

# Not None, which ipywidgets takes for "no selection" and shows as an empty menu.
AUTOMATIC = {"automatic": ""}
NOTHING = {"(none)": ""}
MOST_LISTED = 20_000
ENCODINGS = {
    "Unicode (UTF-8)": "utf-8",
    "Western (Windows)": "cp1252",
    "Western (Mac)": "mac-roman",
    "Central European": "cp1250",
    "Cyrillic": "cp1251",
    "Greek": "cp1253",
    "Turkish": "cp1254",
    "Japanese": "cp932",
    "Chinese, simplified": "gb18030",
    "Chinese, traditional": "big5",
    "Korean": "cp949",
}
AXES = {
    "1 and 2": (1, 2),
    "1 and 3": (1, 3),
    "2 and 3": (2, 3),
    "3 and 4": (3, 4),
    "1 alone": (1,),
    "1 to 3": (1, 2, 3),
}
LEVELS = {f"{level}% ellipses": ("ellipse", level / 100) for level in (95, 90, 68, 50)}
OUTLINES: dict[str, tuple[str | None, float]] = {"(none)": (None, 0.95), **LEVELS, "hulls": ("hull", 0.95)}
ARROWS = {"automatic": 0} | {str(most): most for most in (3, 5, 10, 20, 30, 50, 100)}
LISTS_IN_BOXES = ("missing", "keep_columns", "drop_columns")


def text_box(label: str, value: str = "", hint: str = "") -> Any:
    look = {"style": WHOLE_LABEL, "layout": {"width": "auto"}}
    return ipywidgets.Text(value, placeholder=hint, description=label, continuous_update=False, **look)


def several(label: str) -> Any:
    return ipywidgets.SelectMultiple(description=label, rows=4, style=WHOLE_LABEL, layout={"width": "auto"})


def whole_number(label: str, value: int, most: int) -> Any:
    return ipywidgets.BoundedIntText(
        value, min=1, max=most, description=label, style=WHOLE_LABEL, layout={"width": "auto"}
    )


def reading_controls() -> dict[str, Any]:
    """The arguments of read_table. The rarest share a box."""
    return {
        "sheet": menu("Sheet", AUTOMATIC),
        "transpose": switch("Samples are in columns"),
        "blanks": menu("Blanks are", ["missing", "zero"]),
        "keep_columns": text_box("Keep columns", hint="LFQ* or 3:8"),
        "drop_columns": text_box("Drop columns", hint="Score, Ca:Zn"),
        "missing": text_box("Gap codes", hint="-999 -200"),
        "negatives": menu("Negatives are", AUTOMATIC | {"numbers": "numbers", "below a limit": "limits"}),
        "totals": menu("Totals", ["drop", "keep"]),
        "decimal": menu("Decimal", AUTOMATIC | {"point": ".", "comma": ","}),
        "separator": menu("Separator", AUTOMATIC | {"comma": ",", "semicolon": ";", "tab": "\t", "spaces": " "}),
        "header": text_box("Line of names", hint="3, or none"),
        "last_line": text_box("Last line", hint="automatic"),
        "encoding": menu("Letters", AUTOMATIC | ENCODINGS),
        "other": text_box("Other settings", hint='labels=["plot"]'),
    }


def recipe_controls() -> dict[str, Any]:
    """Each is a field of a Recipe."""
    return {
        "transform": menu("Transformation", recipe.TRANSFORMS),
        "log_variables": several("Logarithms of"),
        "zeros": menu("Zeros", by_name(recipe.ZEROS, AUTOMATIC)),
        "gaps": menu("Gaps", by_name(recipe.GAPS, AUTOMATIC)),
        "fill": ipywidgets.FloatText(description="Value", style=WHOLE_LABEL, layout={"width": "auto"}),
        "fill_axes": whole_number("Axes to refill from", 2, 50),
        "low_values": menu("Below a limit", recipe.LOW_VALUES),
        "without_variables": several("Leave out variables"),
        "without_samples": several("Leave out samples"),
        "method": menu("Method", METHODS),
        "ddof": menu("Divisor", {"n − 1": 1, "n": 0}),
        "axes": whole_number("Most axes", 10, 1000),
    }


def look_controls() -> dict[str, Any]:
    return {
        "figure": menu("Figure", list(views.FIGURES)),
        "colour": menu("Colour by", NOTHING),
        "outline": menu("Round the groups", OUTLINES),
        "axes": menu("Axes", AXES),
        "scaling": menu("Scaling", [1, 2]),
        "arrows": menu("Variables shown", ARROWS),
        "names": switch(f"Name the samples (up to {views.MOST_NAMED})", True),
    }


class Panel:
    def __init__(self) -> None:
        self.reading, self.choices, self.looks = reading_controls(), recipe_controls(), look_controls()
        self.information = menu("Groups from", NOTHING)
        self.controls = [*self.reading.values(), self.information, *self.choices.values(), *self.looks.values()]
        self.titles: dict[File, list[str]] = {}

    def take(self, control: Any, now: State) -> State:
        """Return the state after the learner has changed this control."""
        project = now.project
        value: Any = control.value
        if control is self.information:
            return state.changed(now, "information", information=self.sources(project)[control.label])
        for name in (name for name, each in self.choices.items() if each is control):
            value = tuple(filter(None, value)) if isinstance(value, tuple) else value
            change: dict[str, Any] = {name: None if value == "" else value}
            return state.changed(now, recipe=replace(project.recipe, **change))
        for name in (name for name, each in self.looks.items() if each is control):
            is_optional = name in ("colour", "arrows")
            change = {"around": value[0], "level": value[1]} if name == "outline" else {name: value}
            change = {name: None} if is_optional and not value else change
            return state.changed(now, view=replace(project.view, **change))
        [name] = (name for name, each in self.reading.items() if each is control)
        if name == "transpose":
            return state.confirmed(now, value)
        if name == "sheet":  # Another sheet holds another table.
            now = replace(now, is_confirmed=False)
        try:
            return state.changed(now, name, reading=self.reading_with(project.reading, name, value))
        except ValueError as error:
            return state.slipped(now, name, value, error)

    def reading_with(self, reading: dict[str, Any], name: str, value: Any) -> dict[str, Any]:
        if name == "other":
            in_controls = self.spread(reading)[0]
            return tidied({key: reading[key] for key in reading if key in in_controls} | typed_settings(value))
        if name == "missing":
            value = value.replace(";", " ").replace(", ", " ").split()
        elif name in LISTS_IN_BOXES:
            value = [each.strip() for each in next(csv.reader([value], skipinitialspace=True), [])]
        elif name in ("header", "last_line"):
            text = value.strip().lower()
            if text and not text.isdecimal() and (name, text) != ("header", "none"):
                raise ValueError(f"{self.reading[name].description} must be a line's number, or be left empty.")
            value = int(text) if text.isdecimal() else False if text else ""
        others = {key: each for key, each in reading.items() if key != name}
        return tidied(others if value == "" else others | {name: value})

    def spread(self, reading: Mapping[str, Any]) -> tuple[dict[str, Any], str]:
        """Return the controls' values for these arguments of read_table, and the text for those without one."""
        values, other = {}, []
        for name, value in reading.items():
            control = self.reading.get(name)
            offered = dict(options_of(control)).values() if isinstance(control, ipywidgets.Dropdown) else ()
            if name in ("sheet", "transpose") or value in offered:
                values[name] = value
            elif name in ("header", "last_line") and value is not True:
                values[name] = str(value or "none")
            elif name in LISTS_IN_BOXES and not any(
                mark in word for word in value for mark in (" ;," if name == "missing" else ",")
            ):
                values[name] = (" " if name == "missing" else ", ").join(value)
            else:
                other.append(f"{name}={value!r}")
        return values, ", ".join(other)

    def sheets_in(self, file: File) -> list[str]:
        if file not in self.titles:
            self.titles = {each: self.titles[each] for each in list(self.titles)[-1:]} | {file: []}
            with suppress(ValueError):  # Reading the file says what is wrong with it.
                self.titles[file] = sheet_titles(file.content)
        return self.titles[file]

    def sources(self, project: Project) -> dict[str, tuple[Information, ...]]:
        """What Groups from offers."""
        found: dict[str, tuple[Information, ...]] = {"(none)": ()}
        if len(titles := self.sheets_in(project.data)) > 1:
            found |= {f"sheet {title}": (Information(project.data, title),) for title in titles}
        for file in {each.file for each in project.information} - {project.data}:
            sheets = {f"{file.name}: {title}": (Information(file, title),) for title in self.sheets_in(file)}
            found |= sheets or {file.name: (Information(file),)}
        if project.information not in found.values():
            found[" and ".join(f"{each.sheet or each.file.name} (as chosen)" for each in project.information)] = (
                project.information
            )
        return found

    def show(self, now: State, found: Outcome) -> None:
        project, table = now.project, found.table
        values, other = self.spread(project.reading)
        values = {"transpose": False, "blanks": "missing", "totals": "drop", "other": other} | values
        values |= {name: typed for name, (typed, _) in now.slips.items()}
        offer(self.reading["sheet"], by_name(self.sheets_in(project.data), AUTOMATIC), values.get("sheet", ""))
        for name, control in self.reading.items():
            control.value = values.get(name, "")
        sources = self.sources(project)
        chosen = next(label for label in sources if sources[label] == project.information)
        offer(self.information, by_name(sources, {}), chosen)

        samples, variables = (list(names[:MOST_LISTED]) for names in table.data.axes) if table else ([], [])
        lists = {"without_samples": by_name(samples), "without_variables": by_name(variables)}
        lists["log_variables"] = by_name(variables if project.recipe.takes_logs else [], {"(all)": ""})
        for name, value in asdict(project.recipe).items():
            if name in lists:
                offer(self.choices[name], lists[name], value)
            elif name in self.choices:
                self.choices[name].value = "" if value is None else value
        self.show_view(found)

        steps = project.recipe
        relevant = {
            self.reading["sheet"]: len(self.reading["sheet"].options) > 1,
            self.reading["transpose"]: now.is_confirmed,
            self.reading["encoding"]: not is_workbook(project.data.content),
            self.information: len(sources) > 1,
            self.choices["log_variables"]: steps.takes_logs,
            self.choices["zeros"]: steps.takes_logs,
            self.choices["fill"]: steps.gaps == "fill with a value",
            self.choices["fill_axes"]: steps.gaps == "refill from the axes",
            self.choices["low_values"]: table and table.limits,
            self.looks["scaling"]: found.view.figure == "biplot",
            self.looks["arrows"]: found.view.figure in ("biplot", "loadings"),
        }
        for control, is_relevant in relevant.items():
            show_if(control, is_relevant)

    def show_view(self, found: Outcome) -> None:
        view, table, analysis = found.view, found.table, found.analysis
        figure, k = view.figure or "biplot", len(analysis.result.eigenvalues) if analysis else 4
        axes = {
            label: each for label, each in AXES.items() if max(each) <= k and (len(each) == 2 or figure != "biplot")
        }
        offer(self.looks["figure"], by_name(views.figure_names(analysis) if analysis else views.FIGURES, {}), figure)
        offer(self.looks["colour"], by_name([*table.labels, *table.data] if table else []), view.colour or "")
        offer(self.looks["axes"], axes, view.axes)
        offer(self.looks["outline"], OUTLINES, (view.around, view.level if view.around == "ellipse" else 0.95))
        offer(self.looks["arrows"], ARROWS, view.arrows or 0)
        self.looks["scaling"].value, self.looks["names"].value = view.scaling, view.names
        self.looks["outline"].disabled = not (analysis and view.has_groups(analysis))


def typed_settings(text: str) -> dict[str, Any]:
    """Read keyword arguments as they would be written in Python, without running anything."""
    with suppress(SyntaxError, ValueError, TypeError, AttributeError):
        call: Any = ast.parse(f"f({text})", mode="eval").body
        settings = {keyword.arg: ast.literal_eval(keyword.value) for keyword in call.keywords}
        if not call.args and settings.keys() <= vars(Choices()).keys():
            return tidied(settings)
    raise ValueError('Write Other settings as name=value, such as labels=["plot"]. Use the arguments of read_table.')


def offer(control: Any, options: Mapping[str, Any], chosen: Any) -> None:
    """Set what a control lists, and its choice. A choice that has gone is still listed, so that no slip loses it."""
    wanted = chosen if isinstance(control, ipywidgets.SelectMultiple) else [chosen]
    offered = set(options.values())
    options = {**{f"{name} (not in this table)": name for name in wanted if name not in offered}, **options}
    if options != control.options:
        control.options = options
    control.value = chosen


def by_name(names: Iterable[str], first: Mapping[str, Any] = NOTHING) -> dict[str, Any]:
    return {**first, **{name: name for name in names}}


def show_if(control: Any, is_relevant: Any) -> None:
    control.layout.display = "flex" if is_relevant else "none"  # The browser edition would drop a None.
