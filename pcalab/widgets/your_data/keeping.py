"""The learner's analysis as a notebook keeps it, so that it comes back when the cell is run again."""

import base64
import zlib
from dataclasses import replace
from pathlib import Path
from typing import Any

import anywidget
import traitlets

from pcalab.tables.source import File, load
from pcalab.widgets.your_data.state import EXAMPLE, State, opening, slipped
from pcalab.workbench.migration import as_it_was_kept
from pcalab.workbench.reopening import DAMAGE, project_in

LARGEST_KEPT = 5_000_000  # bytes of an upload, once compressed
NEWS = "Your analysis is as you left it."


class Kept(anywidget.AnyWidget):
    """The files are apart from the settings, so that they travel only when they change."""

    files: Any = traitlets.Dict().tag(sync=True)
    settings: Any = traitlets.Dict().tag(sync=True)
    sources: Any = None

    def record(self, state: State) -> None:
        if not state.project.data.content:  # The file is awaited, and what says where it was must stay.
            return
        sources = {name: (file, state.paths.get(file)) for file, name in state.project.file_names.items()}
        with self.hold_sync():
            if sources != self.sources:
                self.sources, self.files = sources, {name: packed(*source) for name, source in sources.items()}
            self.settings = state.project.settings({}) | {"confirmed": state.is_confirmed}


def packed(file: File, path: Path | None) -> dict[str, str]:
    """A file that was opened by its path is read from there again. An upload has no other home than the notebook."""
    if path:
        return {"example": ""} if path == EXAMPLE else {"path": str(path)}
    content = zlib.compress(file.content, 1) if len(file.content) < 10 * LARGEST_KEPT else None
    return {"content": base64.b64encode(content).decode()} if content and len(content) <= LARGEST_KEPT else {}


def path_of(kept: dict[str, str]) -> Path | None:
    return EXAMPLE if "example" in kept else Path(kept["path"]) if "path" in kept else None


def restored(kept: Any) -> State:
    """A file that is gone is named, and the settings wait for it."""
    faults: list[Exception] = []

    def read(name: str) -> bytes:
        try:
            if path := path_of(kept["files"][name]):
                return load(path).content
            if "content" not in kept["files"][name]:
                raise ValueError(f"{name.partition('_')[2]} was too large to keep in the notebook. Upload it again.")
            return zlib.decompress(base64.b64decode(kept["files"][name]["content"]))
        except ValueError as error:
            faults.append(error)
            return b""

    if not kept:
        return opening()
    try:
        project, is_confirmed = as_it_was_kept(project_in(kept["settings"], read), kept["settings"])
        places = {file: path_of(kept["files"][name]) for file, name in project.file_names.items()}
    except (*DAMAGE, zlib.error):
        return replace(opening(), news="The analysis that this cell had kept is damaged, so it starts afresh.")
    source = str(places[project.data] or project.data.name)
    paths = {file: path for file, path in places.items() if path}
    state = State(project, source, source, paths, news=NEWS, is_confirmed=is_confirmed)
    return slipped(state, "data", None, faults[0]) if faults else state
