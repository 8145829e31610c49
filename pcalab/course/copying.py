"""A learner's own copy of the lessons. A new edition replaces only a file in which nothing was typed."""

import hashlib
import itertools
import json
from collections.abc import Iterator
from dataclasses import asdict, dataclass, field
from pathlib import Path

from pcalab.course import clone, lessons, originals
from pcalab.course.editions import fingerprint, was_saved_by_jupyter
from pcalab.files.writing import write_atomically

RECORD = ".pcalab-lessons.json"
# The first release recorded only checksums of whole files, which running a lesson changes. These are its fingerprints.
FIRST_RELEASE = (
    "c1bdaf2273c8a95a",
    "762bc9fa3e01b99d",
    "e653e053a62b9fa9",
    "f420f6aa5463bd10",
    "cd8fb6dcc94bc01a",
    "103159b6840fdf2e",
    "57112dfd32c9b4e1",
    "3a6405efbc4c8220",
    "39d7e8776807e1b4",
    "821e80ec51d6ea99",
    "1fd103ef23270df6",
    "e2f1f61e2ed9eff7",
)


@dataclass
class Record:
    editions: dict[str, str] = field(default_factory=dict)  # the last one offered of each original
    untouched: dict[str, str] = field(default_factory=dict)  # each copy's fingerprint, as it was handed over
    rescued: list[str] = field(default_factory=list)  # the fingerprints of answers already brought from the clone

    @staticmethod
    def read(folder: Path) -> "Record":
        try:
            stored = json.loads((folder / RECORD).read_bytes())
            return Record(dict(stored["editions"]), dict(stored.get("untouched", {})), list(stored.get("rescued", [])))
        except (OSError, ValueError, KeyError, TypeError):
            return Record()  # At worst, the learner gets a spare copy.

    def write(self, folder: Path) -> None:
        stored = {"format": 1, **asdict(self)}
        write_atomically(folder / RECORD, json.dumps(stored, indent=1))

    def has_offered(self, name: str, content: bytes) -> bool:
        return self.editions.get(name) in (fingerprint(content), hashlib.sha256(content).hexdigest())


def places(name: str) -> Iterator[str]:
    """Yield 01_a.ipynb, 01_a.new.ipynb, 01_a.new2.ipynb and so on."""
    yield name
    for number in itertools.count(1):
        yield Path(name).with_suffix(f".new{number if number > 1 else ''}{Path(name).suffix}").as_posix()


def place_for(folder: Path, name: str, content: bytes, record: Record | None) -> str | None:
    """Return the first name that is free or, by the record, holds no work. None if the content is there already."""
    for place in places(name):
        path = folder / place
        if not path.exists() and not path.is_symlink():
            break
        if path.is_file():
            found = fingerprint(path.read_bytes())
            if found == fingerprint(content):
                return None
            if record and not path.is_symlink() and found in (record.untouched.get(place), *FIRST_RELEASE):
                break
    return place


def prepare(folder: Path) -> None:
    if folder.exists() and not folder.is_dir():
        raise NotADirectoryError(f"{folder} is a file. Name a folder, or one that does not exist yet.")
    if folder.resolve() == lessons.FOLDER.resolve():
        raise FileExistsError(f"{folder} holds the originals. Name another folder for your own copy.")
    folder.mkdir(parents=True, exist_ok=True)


def copy_into(folder: Path) -> list[str]:
    """Add what is missing, and bring the rest up to date. Return what to tell the learner."""
    prepare(folder)
    record, news, added, updated = Record.read(folder), list[str](), [], []
    is_a_download = not (lessons.are_installed() or clone.exists())
    for name, content in originals.for_learners(news).items():
        if record.has_offered(name, content) and (folder / name).exists():
            continue
        # Without git, nothing shows what an original held before it was saved. So its copy is never replaced.
        was_saved = is_a_download and name.endswith(".ipynb") and was_saved_by_jupyter(content)
        may_be_replaced = not was_saved and fingerprint(content) not in record.rescued
        if place := place_for(folder, name, content, record):
            if place != name:
                news.append(f"Kept your {name}. The current edition is beside it, as {place}.")
            elif (folder / name).exists():
                updated.append(name)
            else:
                added.append(name)
            if was_saved:
                news.append(f"The original {name} was saved in Jupyter. Your copy has whatever its cells hold.")
            write_atomically(folder / place, content)
            record.untouched[place] = fingerprint(content) if may_be_replaced else ""
        elif may_be_replaced and fingerprint((folder / name).read_bytes()) == fingerprint(content):
            record.untouched[name] = fingerprint(content)
        record.editions[name] = fingerprint(content)
        record.write(folder)
    if added:
        news.append("\n  ".join([f"Copied these files into {folder}:", *added]))
    if updated:
        news.append("\n  ".join(["Updated these files, in which you had typed nothing:", *updated]))
    return news or [f"{folder} has all the lessons."]
