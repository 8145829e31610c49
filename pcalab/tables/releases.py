"""The reader's half of the migration: what earlier releases read in another way, without asking."""

import inspect
import json
import os
import re
from pathlib import Path

from pcalab.tables.messages import Message
from pcalab.tables.vocabulary import STATISTIC

# The kinds of note whose decision is new since the release that wrote each format of saved folder.
NEW_SINCE_FORMAT_2 = {"gap code", "above limit", "plus minus", "typed percent", "ditto", "closing settings"}
NEW_SINCE_FORMAT_2 |= {"subtotals", "row of limits", "measured total", "tallies"}
NEW_SINCE_FORMAT_1 = {"descriptors", "unassigned", "flagged", "pairs", "row numbers", "merged numbers", "doubled tabs"}
NEW_STATISTIC = re.compile(r".*%.*|range|iqr|(95 ?)?ci", re.IGNORECASE)
NEW_QUALIFIER = re.compile(r".*[\d ](U|UJ|J)|<\s*[NB]G")


def format_of(folder: Path) -> int | None:
    """Return None if this is no saved folder."""
    try:
        return int(json.loads((folder / "settings.json").read_bytes())["format"])
    except (OSError, ValueError, LookupError, TypeError):
        return 1 if (folder / "analysis.py").is_file() and (folder / "eigenvalues.csv").is_file() else None


def new_decisions(notes: list[Message], since_format: int | None) -> list[Message]:
    kinds = {1: NEW_SINCE_FORMAT_1 | NEW_SINCE_FORMAT_2, 2: NEW_SINCE_FORMAT_2}.get(since_format or 0, set())
    return [note for note in notes if note.kind in kinds or (kinds and has_new_words(note))]


def has_new_words(note: Message) -> bool:
    if note.kind == "totals":
        names = [name.lower().rstrip(":") for name in note.facts["names"]]
        return all(map(STATISTIC.fullmatch, names)) or any(map(NEW_STATISTIC.fullmatch, names))
    return note.kind in ("below limit", "flagged") and any(map(NEW_QUALIFIER.fullmatch, note.facts["texts"]))


def changes_for_an_old_script(source: object, notes: list[Message]) -> list[Message]:
    """A saved analysis.py must never give other numbers, so for it each new decision is a question."""
    if not new_decisions(notes, 1):
        return []
    frame = inspect.currentframe()
    caller = frame and frame.f_back and frame.f_back.f_back  # of read_table
    script = Path(caller.f_globals.get("__file__") or "" if caller else "")
    if script.name == "analysis.py":  # The first release's scripts read a typed path where it was.
        folder = script.parent
    elif isinstance(source, str | os.PathLike) and Path(source).name.startswith("data_"):
        folder = Path(source).parent
    else:
        return []
    changed = new_decisions(notes, format_of(folder))
    return [Message("read differently", *note.remedies, now=note.statement) for note in changed]
