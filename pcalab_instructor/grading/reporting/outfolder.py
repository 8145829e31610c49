"""The folder of results. It remembers what was written to it, so that nothing of the instructor's is replaced."""

import hashlib
import json
import secrets
import time
from collections.abc import Iterator
from dataclasses import asdict
from pathlib import Path

from pcalab.files.writing import write_atomically
from pcalab_instructor.grading import ClassroomError
from pcalab_instructor.grading.scoring.mark_files import history_from
from pcalab_instructor.grading.scoring.saved_marks import History

FORMAT = 2


class MarksChanged(Exception):
    """marks.csv was saved after it had been read."""


class OutFolder:
    def __init__(self, path: Path, assignment_name: str) -> None:
        self.path, self.assignment_name = path, assignment_name
        self.record = path / "record.json"
        self.written: dict[str, str] = {}
        self.begun: list[str] = []  # Checksums of what a run set out to write, in case it failed halfway.
        self.backups: list[Path] = []
        self.id = secrets.token_hex(8)  # A browser files its marks under this, apart from those of other classes.
        self.history = History([], {})
        self.old_entries: dict[str, list[object]] = {}  # those that a record of format 1 had taken in
        if path.exists() and not path.is_dir():
            raise ClassroomError(f"{path} is a file. Give --out a folder.")
        if not self.record.exists():
            return
        try:
            record = json.loads(self.record.read_bytes())
            is_known = record["format"] in (1, FORMAT)
            name, self.written = record["assignment"], dict(record["written"])
            self.begun = list(record.get("begun", []))
            self.id = record.get("id", self.id)
            # These cannot be put into a new sheet from here, so without the sheet their files must count again.
            self.old_entries = record.get("taken", {}) if self.marks() is not None else {}
            self.history = history_from(record.get("batches", []), self.old_entries)
        except (ValueError, LookupError, TypeError, AttributeError):
            is_known = False
        if not is_known:
            raise ClassroomError(f"{self.record} is damaged, or from a newer pcalab. Move it away, or upgrade.")
        if name != assignment_name:
            raise ClassroomError(
                f"{path} holds the results of {name}. Give --out another folder. If you only renamed the source, "
                f'open {self.record} in a text editor, and replace "{name}" by "{assignment_name}".'
            )

    def marks(self) -> bytes | None:
        return (self.path / "marks.csv").read_bytes() if (self.path / "marks.csv").exists() else None

    def publish(self, contents: dict[str, bytes], marks_as_read: bytes | None, history: History) -> None:
        """Write the files, and remove those that the last run wrote and this one does not."""

        def require_marks(expected: bytes | None) -> None:
            if self.marks() != expected:
                raise MarksChanged

        self.backups += self.back_up([*contents, *sorted(self.written.keys() - contents.keys())], contents)
        self.history = history
        self.begun += [checksum(content) for content in contents.values()]
        self.save_record()
        write_atomically(self.path / "marks.csv", contents["marks.csv"], lambda: require_marks(marks_as_read))
        for name in self.written.keys() - contents.keys():
            if name == "choices.csv" or Path(name).parent in (Path("feedback"), Path("upload")):
                (self.path / name).unlink(missing_ok=True)
        for name, content in contents.items():
            if name != "marks.csv":
                write_atomically(self.path / name, content)
        self.written = {name: checksum(content) for name, content in contents.items()}
        self.begun = []
        self.save_record()
        require_marks(contents["marks.csv"])

    def save_record(self) -> None:
        record = {"format": FORMAT, "assignment": self.assignment_name, "written": self.written, "begun": self.begun}
        batches = [list(map(asdict, batch)) for batch in self.history.batches]
        record |= {"id": self.id, "taken": self.old_entries, "batches": batches}
        write_atomically(self.record, json.dumps(record, indent=1))

    def back_up(self, names: list[str], contents: dict[str, bytes]) -> Iterator[Path]:
        """Copy aside each file that is about to change and is not as the last run left it."""
        for name in names:
            path = self.path / name
            old = path.read_bytes() if path.is_file() else b""
            if old and old != contents.get(name) and checksum(old) not in (self.written.get(name), *self.begun):
                backup = self.path / "backups" / f"{time.strftime('%Y%m%d-%H%M%S')}-{checksum(old)[:6]}-{path.name}"
                write_atomically(backup, old)
                yield backup


def checksum(content: bytes) -> str:
    return hashlib.sha256(content).hexdigest()
