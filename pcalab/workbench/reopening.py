"""Open a saved analysis again, from its folder or from the zip that was downloaded."""

import contextlib
import io
import json
import zipfile
from collections.abc import Iterator
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

from pcalab.tables import MAX_BYTES
from pcalab.tables.messages import Message, refusal
from pcalab.tables.source import File, load
from pcalab.tables.table import Information
from pcalab.workbench import migration
from pcalab.workbench.analysis import Analysis
from pcalab.workbench.migration import Reader
from pcalab.workbench.project import FORMAT, SETTINGS, Project
from pcalab.workbench.recipe import Recipe
from pcalab.workbench.views import View

DAMAGE = (OSError, ValueError, LookupError, TypeError, AttributeError, SyntaxError, zipfile.BadZipFile)


@dataclass(frozen=True)
class Saved:
    project: Project
    analysis: Analysis
    remarks: tuple[Message, ...] = ()


def reopen(folder: str | Path) -> Analysis:
    """Return the analysis that any release saved in this folder or zip, with the eigenvalues that it holds."""
    place = Path(folder).expanduser()
    saved = from_folder(place) if place.is_dir() else from_zip(load(place).content)
    if saved is None:
        raise refusal("not saved", name=place)
    return replace(saved.analysis, cautions=[*saved.remarks, *saved.analysis.cautions])


def is_saved(names: list[str]) -> bool:
    return {"analysis.py", "eigenvalues.csv"} <= set(names) or (
        SETTINGS in names and any(name.startswith("data_") for name in names)
    )


def from_folder(folder: Path) -> Saved:
    names = [path.name for path in folder.iterdir()]
    if not is_saved(names):
        raise refusal("not saved", name=folder)
    return restored(lambda name: (folder / name).read_bytes(), names, folder)


def from_zip(content: bytes) -> Saved | None:
    """Return nothing if this is some other file."""
    try:
        archive = zipfile.ZipFile(io.BytesIO(content))
    except (zipfile.BadZipFile, NotImplementedError, ValueError):
        return None
    parts = {Path(part.filename).name: part for part in archive.infolist() if part.file_size <= MAX_BYTES}
    return restored(lambda name: archive.read(parts[name]), list(parts), Path()) if is_saved(list(parts)) else None


def restored(read: Reader, names: list[str], folder: Path) -> Saved:
    """Return the first project that gives the saved eigenvalues. Those decide, whatever has changed since."""
    try:
        settings = json.loads(read(SETTINGS)) if SETTINGS in names else migration.settings_in_script(read, folder)
        is_newer = settings["format"] > FORMAT
        if not is_newer:
            project = project_in(migration.upgraded(settings), read)
            eigenvalues = saved_eigenvalues(read)
    except DAMAGE as error:
        raise refusal("damaged folder", cause=error) from None
    if is_newer:
        raise refusal("newer folder")
    for candidate, remarks in candidates(project, settings, read):
        with contextlib.suppress(ValueError):
            analysis = candidate.analyse()
            found = analysis.result.eigenvalues
            if eigenvalues is None or (
                found.shape == eigenvalues.shape and np.allclose(found, eigenvalues, 1e-6, 1e-9 * found[0])
            ):
                return Saved(candidate, analysis, remarks)
    raise refusal("not repeatable")


def candidates(
    project: Project, settings: dict[str, Any], read: Reader
) -> Iterator[tuple[Project, tuple[Message, ...]]]:
    if settings["format"] == FORMAT:
        yield project, ()
        project = replace(project, reading=settings["reading"])
    for each in migration.as_it_was_read(project, settings["format"], read):
        yield each, ()
    with contextlib.suppress(*DAMAGE):
        yield migration.from_results(project, read), (Message("rebuilt"),)


def saved_eigenvalues(read: Reader) -> np.ndarray | None:
    with contextlib.suppress(*DAMAGE):
        return pd.read_csv(io.BytesIO(read("eigenvalues.csv")))["eigenvalue"].to_numpy(float)
    return None


def project_in(settings: dict[str, Any], read: Reader) -> Project:
    def file(entry: dict[str, Any]) -> File:
        return File(entry["name"], entry["content"] if "content" in entry else read(Path(entry["file"]).name))

    def information(entry: dict[str, Any]) -> Information:
        options = {name: entry[name] for name in Information._fields[1:] if name in entry}
        return Information(file(entry), **options)

    return Project(
        data=file(settings["data"]),
        reading=dict(settings["chosen"]),
        information=tuple(map(information, settings["information"])),
        recipe=Recipe(**settings["recipe"]),
        view=View(**settings["view"] | {"axes": tuple(settings["view"].get("axes", (1, 2)))}),
    )
