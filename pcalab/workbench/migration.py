"""What earlier releases saved: their silent choices become explicit settings."""

import ast
import contextlib
import io
import re
from collections.abc import Callable, Iterator
from dataclasses import replace
from pathlib import Path
from typing import Any

import pandas as pd

from pcalab import datasets
from pcalab.tables import TableError
from pcalab.tables.messages import remedy
from pcalab.tables.source import File, load_bytes
from pcalab.workbench.project import FORMAT, Project
from pcalab.workbench.recipe import Recipe

Reader = Callable[[str], bytes]  # of a saved folder's files, by name
LINES = {
    "pcalab.workbench.fill_below_limits(table, 0.5)": {"low_values": "half the limit"},
    "pcalab.workbench.fill_below_limits(table, 0)": {"low_values": "zero"},
    "data.dropna(axis=1)": {"gaps": "drop columns"},
    "data.fillna(data.mean())": {"gaps": "fill with the mean"},
    "np.log10(data)": {"transform": "log"},
    "np.log10(1 + data)": {"transform": "log"},
    "pcalab.hellinger(data)": {"transform": "Hellinger"},
}
# By format: the cells that its release took for gaps, such as "1.2 ± 0.1" and "1.2 J".
ONCE_GAPS = {1: re.compile(r"±|\+/?-|[a-zJ*†]$"), 2: re.compile(r"±|\+/?-")}
MOST_ROUNDS = 8  # An answer can bring the next question.


def settings_in_script(read: Reader, folder: Path) -> dict[str, Any]:
    """Format 1 has its settings only in analysis.py, which is parsed and never run."""
    # Without a line that fills them, the samples with low values were dropped by name.
    recipe: dict[str, Any] = {"low_values": "drop rows", "gaps": "drop rows", "transform": "none"}
    settings: dict[str, Any] = {"format": 1, "information": None, "recipe": recipe, "view": {}, "figure": "biplot"}
    assignments = [line.value for line in ast.parse(read("analysis.py")).body if isinstance(line, ast.Assign)]
    for call in (each for each in assignments if isinstance(each, ast.Call)):
        function = ast.unparse(call.func)
        options = {str(each.arg): ast.literal_eval(each.value) for each in call.keywords if each.arg != "by"}
        if ast.unparse(call) in LINES:
            recipe |= LINES[ast.unparse(call)]
        elif function == "read_table":
            settings |= {"data": data_file(call.args[0], read, folder), "reading": options}
        elif function == "data.drop":
            recipe |= {
                "without_variables" if side == "columns" else "without_samples": names
                for side, names in options.items()
            }
        elif function == "data.fillna":
            recipe |= {"gaps": "fill with a value", "fill": ast.literal_eval(call.args[0])}
        elif function == "pcalab.pca":
            if options.pop("scale"):
                recipe["transform"] = "log and standardize" if recipe["transform"] == "log" else "standardize"
            recipe |= options | {"axes": ast.literal_eval(call.args[1])}
        elif function in ("plots.biplot", "plots.scores"):
            colours = [
                node.slice for each in call.keywords for node in ast.walk(each) if isinstance(node, ast.Subscript)
            ]
            settings["view"] = options | {"colour": ast.literal_eval(colours[0]) if colours else None}
            settings["view"] |= {"axes": ast.literal_eval(call.args[1])} if call.args[1:] else {}
    return settings


def data_file(source: ast.expr, read: Reader, folder: Path) -> dict[str, Any]:
    """An upload was copied into the folder. A typed path was not, and the file may since have moved or gone."""
    if isinstance(source, ast.BinOp):  # datasets.FOLDER / "penguins.csv"
        path = datasets.FOLDER / ast.literal_eval(source.right)
    else:
        path = Path(ast.literal_eval(source))
    name, content = str(path).replace("\\", "/").rpartition("/")[2], b""
    with contextlib.suppress(OSError, KeyError):
        return {"name": name.removeprefix("data_"), "content": read(name)}
    for place in (path, folder.parent / name):
        content = content or (load_bytes(place) if place.is_file() else b"")
    return {"name": name, "content": content}


def upgraded(settings: dict[str, Any]) -> dict[str, Any]:
    if settings["format"] == FORMAT:
        return settings
    recipe, information = dict(settings["recipe"]), settings["information"]
    if recipe["transform"].startswith("log"):
        recipe["zeros"] = "add 1"
    if recipe["transform"] == "Hellinger":
        recipe["empty_samples"] = "keep"
    return settings | {
        "information": [information | {"sheet": settings["information_sheet"]}] if information else [],
        "chosen": {name: value for name, value in settings["reading"].items() if name != "name"},
        "recipe": recipe,
        "view": settings["view"] | {"figure": settings["figure"]},
    }


def as_it_was_kept(project: Project, settings: dict[str, Any]) -> tuple[Project, bool]:
    """Return work that a notebook has kept, and whether its reading is confirmed.

    Version 0.3.0 had no confirming step. Unless it was told otherwise, it took the rows for the samples.
    """
    if "confirmed" in settings:
        return project, settings["confirmed"]
    with contextlib.suppress(TableError):
        if any(doubt.kind == "which way" for doubt in project.read().doubts):
            project = project.answered(remedy("", transpose=False))
    return project, True


def with_questions_answered(project: Project) -> Project:
    """A question's last remedy is the reading that is taken while nobody answers it."""
    for _ in range(MOST_ROUNDS):
        try:
            questions = project.informed(project.read()).doubts
        except TableError as error:
            questions = [message for message in error.messages if message.is_question]
        if not questions:
            break
        for question in questions:
            project = project.answered(question.remedies[-1])
    return project


def without_doubtful_rows(project: Project) -> Project:
    """Version 0.3.0 left out a row that was named like a total or like detection limits, and did not ask."""
    for question in project.read().doubts:
        if question.kind == "maybe summary" and question.facts["role"] == "samples":
            project = project.answered(question.remedies[0])
    return with_questions_answered(project)


def with_notes_undone(project: Project, saved_format: int) -> Project:
    """Undo what today's reader does by itself, such as taking -999 for a gap. An earlier one may not have done it."""
    for note in project.read().notes:
        if note.kind == "formatted" and saved_format in ONCE_GAPS:
            if texts := list(filter(ONCE_GAPS[saved_format].search, note.facts["texts"])):
                project = project.answered(remedy("", missing=texts))
        elif note.is_note and note.remedies and ... not in note.remedies[-1].settings.values():
            project = project.answered(note.remedies[-1])
    return with_questions_answered(project)


def with_limits_from_values(project: Project) -> Project:
    """Until version 0.3.0, a bare <LOD took its column's smallest positive value, even beside a <0.5."""
    table = project.read()
    texts = [text for note in table.notes if note.kind == "below limit" for text in note.facts.get("texts", ())]
    bare = [text for text in texts if not any(map(str.isdigit, text))]
    smallest = table.data.where(table.data > 0).min().fillna(0)
    columns = dict.fromkeys(column for (_, column), limit in table.limits.items() if pd.isna(limit))
    return project.answered(remedy("", codes={name: dict.fromkeys(bare, f"<{smallest[name]}") for name in columns}))


def as_it_was_read(project: Project, saved_format: int, read: Reader) -> Iterator[Project]:
    """Yield settings that may repeat the saved analysis. The caller compares each with the saved eigenvalues."""
    guessed = [] if "encoding" in project.reading else ["mac-roman", "latin-1"]  # as those releases might
    for encoding in (project.reading.get("encoding"), *guessed):
        with contextlib.suppress(OSError, ValueError, LookupError):
            decoded = project.answered(remedy("", encoding=encoding))
            answered = with_questions_answered(decoded)
            for each in (answered, with_notes_undone(answered, saved_format)):
                yield each
                yield with_limits_from_values(each)
                yield with_questions_answered(held_to_saved_names(each, read))
            yield without_doubtful_rows(decoded)


def saved_table(read: Reader, name: str) -> pd.DataFrame:
    table = pd.read_csv(io.BytesIO(read(f"{name}.csv")), index_col=0, dtype={0: str}, keep_default_na=False)
    return table.rename(index=lambda name: name.removeprefix("'"), columns=lambda name: name.removeprefix("'"))


def held_to_saved_names(project: Project, read: Reader) -> Project:
    """The results name the samples and the variables that were analysed."""
    table = project.read()
    samples, variables = saved_table(read, "scores").index, saved_table(read, "eigenvectors").index
    reading = {"variables": [name for name in table.labels if name in variables]}
    others: dict[str, Any] = {
        "without_variables": [name for name in table.data.columns if name not in variables],
        "without_samples": [name for name in table.data.index if name not in samples],
    }
    return replace(project.answered(remedy("", **reading)), recipe=replace(project.recipe, **others))


def from_results(project: Project, read: Reader) -> Project:
    """Where no setting repeats a reading, take the prepared table: as it was saved, or as all its axes rebuild it."""
    scores, scale = saved_table(read, "scores"), project.recipe.scale
    try:
        data = saved_table(read, "analysed")
    except (OSError, KeyError):
        U, scale = saved_table(read, "eigenvectors"), False
        if saved_table(read, "eigenvalues")["cumulative"].iloc[-1] < 1 - 1e-9:
            raise ValueError("The saved axes hold only part of the table.") from None
        data = scores[U.columns] @ U.T
    groups = [name for name in scores if not name.removeprefix("PC").isdigit() and name not in data]
    content = data.join(scores[groups]).to_csv(index_label="sample").encode()
    reading = {"header": 1, "row_names": 1, "separator": ",", "decimal": ".", "totals": "keep", "labels": groups}
    before = project.recipe
    recipe = Recipe(
        transform="standardize" if scale else "none", ddof=before.ddof, method=before.method, axes=before.axes
    )
    rebuilt = Project(data=File("analysed.csv", content), reading=reading, recipe=recipe, view=project.view)
    return with_notes_undone(with_questions_answered(rebuilt), FORMAT)
