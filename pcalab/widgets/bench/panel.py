"""The workbench's controls: from them to a project, and from a project back to them."""

import ast
import inspect
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import asdict, fields
from typing import Any

import ipywidgets

from pcalab.request import METHODS
from pcalab.tables import read_table
from pcalab.widgets.machinery.controls import WHOLE_LABEL, menu, switch
from pcalab.workbench import Recipe, recipe, views

# Not None, which ipywidgets takes for "no selection" and shows as an empty menu.
AUTOMATIC = {"automatic": ""}
NOTHING = {"(none)": ""}
MOST_LISTED = 20_000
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
READING_DEFAULTS = {name: each.default for name, each in inspect.signature(read_table).parameters.items()}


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
        "missing": text_box("Gap codes", hint="such as -999 -200"),
        "negatives": menu("Negatives are", {"numbers": "numbers", "below a limit": "limits"}),
        "totals": menu("Totals and summaries", ["drop", "keep"]),
        "decimal": menu("Decimal", AUTOMATIC | {"point": ".", "comma": ","}),
        "separator": menu("Separator", AUTOMATIC | {"comma": ",", "semicolon": ";", "tab": "\t", "spaces": " "}),
        "header": text_box("Line of names", hint="a number, or none"),
        "last_line": text_box("Last line", hint="automatic"),
        "other": text_box("Other settings", hint='such as labels=["plot"]'),
    }


def recipe_controls() -> dict[str, Any]:
    """One control for each field of a Recipe."""
    return {
        "transform": menu("Transformation", recipe.TRANSFORMS),
        "log_variables": several("Logarithms of"),
        "gaps": menu("Gaps", recipe.GAPS),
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
        "arrows": menu("Variables shown", {"automatic": 0} | {str(most): most for most in (3, 5, 10, 20, 30, 50, 100)}),
        "names": switch(f"Name the samples (up to {views.MOST_NAMED})", True),
    }


def values_of(controls: Mapping[str, Any]) -> dict[str, Any]:
    return {name: control.value for name, control in controls.items()}


def typed_settings(text: str) -> dict[str, Any]:
    """Read keyword arguments as they would be written in Python, without running anything."""
    try:
        call: Any = ast.parse(f"f({text})", mode="eval").body
        settings = {keyword.arg: ast.literal_eval(keyword.value) for keyword in call.keywords}
        inspect.signature(read_table).bind("source", *call.args, **settings)
        if not call.args:
            return {name: sorted(value) if isinstance(value, set) else value for name, value in settings.items()}
    except (SyntaxError, ValueError, TypeError, AttributeError):
        pass
    known = "encoding, row_names, variables, labels, codes and spread"
    raise ValueError(
        f'Write Other settings as name=value, with text in quotes: encoding="cp1252". The names are {known}.'
    )


def reading_from(controls: Mapping[str, Any]) -> dict[str, Any]:
    values = values_of(controls)
    other, values["missing"] = typed_settings(values.pop("other")), values["missing"].replace(";", " ").split()
    for name in ("header", "last_line"):
        text = values[name].strip().lower()
        if text and not text.isdecimal() and (name, text) != ("header", "none"):
            raise ValueError(f"{controls[name].description} must be a line's number, or be left empty.")
        values[name] = int(text) if text.isdecimal() else False if text else ""
    return {name: value for name, value in values.items() if value not in ("", [], READING_DEFAULTS[name])} | other


def recipe_from(controls: Mapping[str, Any]) -> Recipe:
    values = values_of(controls)
    values |= {name: tuple(filter(None, value)) for name, value in values.items() if isinstance(value, tuple)}
    return Recipe(**values)


def view_from(controls: Mapping[str, Any]) -> views.View:
    values = values_of(controls)
    values["around"], values["level"] = values.pop("outline")
    values |= {name: values[name] or None for name in ("colour", "arrows")}
    return views.View(**{field.name: values[field.name] for field in fields(views.View)})


def reading_values(reading: Mapping[str, Any], controls: Mapping[str, Any]) -> dict[str, Any]:
    """Spread the arguments of read_table over the controls."""
    values, other = values_of(reading_controls()), []
    for name, value in reading.items():
        if name in ("sheet", "transpose") or (name in values and value in options_of(controls[name])):
            values[name] = value
        elif name in ("header", "last_line") and value is not True:
            values[name] = str(value or "none")
        elif name == "missing" and isinstance(value, list) and all(len(str(code).split()) == 1 for code in value):
            values[name] = " ".join(map(str, value))
        else:
            other.append(f"{name}={value!r}")
    if values["sheet"] not in options_of(controls["sheet"]):
        other.append(f"sheet={values.pop('sheet')!r}")
    return values | {"other": ", ".join(other)}


def look_values(view: views.View, figure: str) -> dict[str, Any]:
    empty = {"colour": view.colour or "", "arrows": view.arrows or 0}
    return asdict(view) | empty | {"figure": figure, "outline": (view.around, view.level)}


def options_of(control: Any) -> list[Any]:
    options = getattr(control, "options", ())
    return list(options.values() if isinstance(options, Mapping) else options)


def set_values(controls: Mapping[str, Any], values: Mapping[str, Any]) -> None:
    """A value that a control does not offer is passed over."""
    for name in controls.keys() & values.keys():
        control, value = controls[name], values[name]
        if isinstance(control, ipywidgets.SelectMultiple):
            offered = set(options_of(control))
            control.value = tuple(each for each in value if each in offered)
        elif not hasattr(control, "options") or value in options_of(control):
            control.value = value


def offer(control: Any, options: Mapping[str, Any]) -> None:
    """Change what a control lists, keeping what was chosen if it is still there.

    A list keeps even the names that have gone, so that a slip in the reading loses no choice.
    """
    if isinstance(control, ipywidgets.SelectMultiple):
        options = {
            **{f"{name} (not in this table)": name for name in control.value if name and name not in options},
            **options,
        }
    if list(options.values()) != options_of(control):
        chosen = control.value
        control.options = options
        set_values({"": control}, {"": chosen})


def by_name(names: Iterable[str], first: Mapping[str, Any] = NOTHING) -> dict[str, Any]:
    return {**first, **{name: name for name in names}}


def axes_up_to(k: int, figure: str) -> dict[str, Sequence[int]]:
    possible = {label: axes for label, axes in AXES.items() if max(axes) <= k}
    return {label: axes for label, axes in possible.items() if len(axes) == 2 or figure != "biplot"} or dict(possible)


def show_if(control: Any, is_relevant: Any) -> None:
    control.layout.display = "flex" if is_relevant else "none"  # The browser edition would drop a None.
