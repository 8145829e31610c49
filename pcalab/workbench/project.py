"""All that repeats an analysis: its files, and every setting. A saved folder holds it as `settings.json`."""

import io
import json
import re
import zipfile
from collections.abc import Callable
from dataclasses import asdict, dataclass, field
from pathlib import Path
from typing import Any

from pcalab.tables import MAX_BYTES, Table, add_information, read_table
from pcalab.tables.wording import quote
from pcalab.workbench.recipe import Recipe
from pcalab.workbench.views import View

SETTINGS = "settings.json"
FORMAT = 2  # A folder of format 1 has no settings.


@dataclass(frozen=True)
class File:
    name: str
    content: bytes = field(repr=False)

    def saved_as(self, prefix: str) -> str:
        """The name can come from a browser, and becomes part of a path."""
        return prefix + re.sub(r"[^\w.-]", "_", self.name)[-100:]


@dataclass(frozen=True, kw_only=True)
class Project:
    data: File
    reading: dict[str, Any] = field(default_factory=dict)  # the arguments of read_table
    information: File | None = None  # about the samples. It may be the same workbook.
    information_sheet: str | None = None
    recipe: Recipe = Recipe()
    view: View = View()
    figure: str = "biplot"

    @property
    def is_fresh(self) -> bool:
        """Whether nothing but the file has been chosen."""
        return self == Project(data=self.data)

    def read(self) -> Table:
        return read_table(self.data.content, **self.reading)

    def informed(self, table: Table) -> Table:
        if self.information == self.data and table.notes[0].startswith(
            f"The sheet {quote(self.information_sheet)} was"
        ):
            raise ValueError("That sheet holds the table itself. Under Groups from, choose the one with the groups.")
        return add_information(table, self.information.content, self.information_sheet) if self.information else table

    @property
    def file_names(self) -> tuple[str, str]:
        data = self.data.saved_as("data_")
        if self.information is None or self.information == self.data:
            return data, data
        return data, self.information.saved_as("samples_")

    def files(self) -> dict[str, bytes]:
        data, information = self.file_names
        settings = {
            "format": FORMAT,
            "data": {"name": self.data.name, "file": data},
            "information": self.information and {"name": self.information.name, "file": information},
            "information_sheet": self.information_sheet,
            "reading": self.reading,
            "recipe": asdict(self.recipe),
            "view": asdict(self.view),
            "figure": self.figure,
        }
        copies = {data: self.data.content, information: (self.information or self.data).content}
        return copies | {SETTINGS: json.dumps(settings, indent=1, ensure_ascii=False).encode()}


def from_settings(read: Callable[[str], bytes]) -> Project:
    def file(entry: dict[str, str]) -> File:
        return File(entry["name"], read(Path(entry["file"]).name))

    def with_tuples(values: dict[str, Any]) -> dict[str, Any]:
        return {name: tuple(value) if isinstance(value, list) else value for name, value in values.items()}

    try:
        settings = json.loads(read(SETTINGS))
        is_newer = settings["format"] > FORMAT
        if not is_newer:
            return Project(
                data=file(settings["data"]),
                reading=dict(settings["reading"]),
                information=settings["information"] and file(settings["information"]),
                information_sheet=settings["information_sheet"],
                recipe=Recipe(**with_tuples(settings["recipe"])),
                view=View(**with_tuples(settings["view"])),
                figure=settings["figure"],
            )
    except (OSError, ValueError, LookupError, TypeError, AttributeError, zipfile.BadZipFile) as error:
        raise ValueError(
            f"This saved analysis is incomplete or damaged ({error}). Open its data file instead."
        ) from None
    raise ValueError("This analysis was saved by a newer pcalab. Update the course, or open its data file instead.")


def from_folder(folder: Path) -> Project:
    if not (folder / SETTINGS).is_file():
        raise ValueError(
            f"{folder.name} is a folder without {SETTINGS}. Give the path of a data file. "
            "If the first release saved it, its analysis.py repeats the analysis."
        )
    return from_settings(lambda name: (folder / name).read_bytes())


def from_zip(content: bytes) -> Project | None:
    """Return the analysis in a downloaded folder, or nothing if this is some other file."""
    try:
        archive = zipfile.ZipFile(io.BytesIO(content))
    except (zipfile.BadZipFile, NotImplementedError, ValueError):
        return None
    parts = {Path(part.filename).name: part for part in archive.infolist() if part.file_size <= MAX_BYTES}
    return from_settings(lambda name: archive.read(parts[name])) if SETTINGS in parts else None
