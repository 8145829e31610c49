"""Tell a learner who opens an old edition that a new one lies beside it. Their file itself is never changed."""

import inspect
from itertools import takewhile
from pathlib import Path
from typing import Any
from urllib.parse import quote

from nbformat.v4 import new_markdown_cell

from pcalab.course.copying import Record, places

CELL_ID = "pcalab-new-edition"


def newer_edition(path: Path) -> str | None:
    record = Record.read(path.parent)
    lesson = path.name.partition(".")[0] + ".ipynb"
    beside = takewhile(lambda name: (path.parent / name).exists(), places(lesson))
    newest = [
        name for name in beside if lesson in record.editions and record.untouched.get(name) == record.editions[lesson]
    ]
    return newest[-1] if newest and newest[-1] != path.name else None


def with_notice(model: dict[str, Any], root: Path) -> dict[str, Any]:
    if model["type"] == "notebook" and model["content"] and (name := newer_edition(root / model["path"])):
        words = f"> **This lesson has a new edition: [{name}]({quote(name)}).** Your answers stay here, in the old one."
        notice = new_markdown_cell(words, id=CELL_ID, metadata={"editable": False, "tags": [CELL_ID]})
        model["content"]["cells"].insert(0, notice)
    return model


def without_notice(model: dict[str, Any], **_: Any) -> None:
    if model.get("type") == "notebook" and isinstance(book := model.get("content"), dict):
        book["cells"] = [cell for cell in book["cells"] if CELL_ID not in cell.get("metadata", {}).get("tags", [])]


def add_to(contents: Any) -> None:
    """contents is a Jupyter server's manager of files."""
    get = contents.get

    async def get_with_notice(*arguments: Any, **options: Any) -> dict[str, Any]:
        return with_notice(await get(*arguments, **options), Path(contents.root_dir))

    if inspect.iscoroutinefunction(get) and hasattr(contents, "root_dir"):
        contents.get = get_with_notice
        contents.register_pre_save_hook(without_notice)
