"""All that repeats an analysis: its files, and every setting. A saved folder holds it as `settings.json`."""

import json
import re
from dataclasses import asdict, dataclass, field, replace
from typing import Any

from pcalab.tables import Table, TableError
from pcalab.tables.choices import tidied
from pcalab.tables.information import informed
from pcalab.tables.messages import Message, Remedy, with_remedy
from pcalab.tables.reader import read_with_doubts
from pcalab.tables.source import File
from pcalab.tables.table import Information
from pcalab.workbench.analysis import Analysis, analyse
from pcalab.workbench.recipe import Recipe
from pcalab.workbench.views import View

SETTINGS = "settings.json"
FORMAT = 3


@dataclass(frozen=True, kw_only=True)
class Project:
    data: File
    reading: dict[str, Any] = field(default_factory=dict)  # the arguments of read_table
    information: tuple[Information, ...] = ()
    recipe: Recipe = Recipe()
    view: View = View()

    def read(self) -> Table:
        return read_with_doubts(self.data, self.reading)

    def informed(self, table: Table) -> Table:
        try:
            for information in self.information:
                table = informed(table, information, self.recipe.without_samples)
        except TableError as error:
            causes = [Message(each.kind, *map(about_groups, each.remedies), **each.facts) for each in error.messages]
            raise TableError(*causes) from None
        return table

    def analyse(self) -> Analysis:
        return analyse(self.informed(self.read()), self.recipe)

    def answered(self, answer: Remedy) -> "Project":
        if "information" in answer.settings:
            *others, last = self.information
            return replace(self, information=(*others, last._replace(**answer.settings["information"])))
        if answer.of_recipe:
            return replace(self, recipe=Recipe(**with_remedy(asdict(self.recipe), answer.settings)))
        return replace(self, reading=tidied(with_remedy(self.reading, answer.settings)))

    @property
    def file_names(self) -> dict[File, str]:
        """A name can come from a browser, and becomes part of a path."""
        names: dict[File, str] = {}
        for file in [self.data, *(each.file for each in self.information)]:
            prefix = ["data", "samples"][len(names)] if len(names) < 2 else f"samples{len(names)}"
            names.setdefault(file, f"{prefix}_" + re.sub(r"[^\w.-]", "_", file.name)[-100:])
        return names

    def settings(self, pinned: dict[str, Any]) -> dict[str, Any]:
        def entry(file: File) -> dict[str, Any]:
            return {"name": file.name, "file": self.file_names[file]}

        settings = {
            "format": FORMAT,
            "data": entry(self.data),
            "information": [entry(each.file) | options_of(each) for each in self.information],
            "chosen": self.reading,
            "reading": pinned,
            "recipe": asdict(self.recipe),
            "view": asdict(self.view),
        }
        return json.loads(json.dumps(settings, default=float))

    def files(self, pinned: dict[str, Any]) -> dict[str, bytes]:
        copies = {name: file.content for file, name in self.file_names.items()}
        return copies | {SETTINGS: json.dumps(self.settings(pinned), indent=1, ensure_ascii=False).encode()}


def options_of(information: Information) -> dict[str, Any]:
    """Return the arguments of add_information that say how the file is read."""
    return {name: value for name, value in information._asdict().items() if name != "file"}


def about_groups(answer: Remedy) -> Remedy:
    """Turn an argument of add_information into a setting of the project."""
    if answer.settings.keys() <= set(Information._fields):
        meaning = answer.meaning[:1].lower() + answer.meaning[1:]
        return Remedy(f"For the groups: {meaning}", {"information": answer.settings})
    return replace(answer, of_recipe="without_samples" in answer.settings)


def project_of(analysis: Analysis, view: View) -> Project:
    origin = analysis.table.origin
    return Project(
        data=origin.file, reading=origin.chosen, information=origin.information, recipe=analysis.recipe, view=view
    )


def without_questions(table: Table) -> dict[str, Any]:
    """Return the arguments that were given, with answers to the questions about what is left out anyway."""
    reading = table.origin.chosen
    for doubt in table.doubts:
        reading = with_remedy(reading, doubt.remedies[-1].settings)
    return reading


def pinned_reading(table: Table) -> dict[str, Any]:
    """Return the arguments with the layout that the reader found, so that a later reader finds the same."""
    given = without_questions(table)
    decided = with_remedy(table.origin.decided, given)
    if given.get("spread"):
        decided["labels"] = [name for name in decided["labels"] if name not in given["spread"]]
    try:
        again = read_with_doubts(table.origin.file, decided)
    except TableError:
        return given
    is_alike = again.data.equals(table.data) and repr(again.limits) == repr(table.limits) and not again.doubts
    return tidied(decided) if is_alike else given
