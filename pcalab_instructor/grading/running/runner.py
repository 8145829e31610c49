"""Run a rebuilt notebook so that a cell which reaches a limit costs only what depends on it."""

import base64
import contextlib
import hashlib
import json
import site
import sys
import threading
import time
from collections.abc import Iterable, Iterator
from concurrent.futures import FIRST_COMPLETED, Future, wait
from dataclasses import asdict, dataclass, field
from functools import cache, cached_property
from pathlib import Path
from typing import Literal, TypeVar

from pcalab.files.writing import write_atomically
from pcalab_instructor.grading.fingerprints import digest
from pcalab_instructor.grading.rebuilding.rebuild import Cell
from pcalab_instructor.grading.rebuilding.scopes import scopes_of
from pcalab_instructor.grading.running.isolation import Sandbox
from pcalab_instructor.grading.running.limits import Limits
from pcalab_instructor.grading.running.messages import Order, Outcome, Scope
from pcalab_instructor.grading.running.process import Process, Stopped
from pcalab_instructor.grading.running.scratch import OUR_CODE, scratch_folder
from pcalab_instructor.grading.source.assignment import Assignment
from pcalab_instructor.grading.source.source_cell import SourceCell

FORMAT = 1  # Saved runs of any other format are made again.


@cache
def package_digest() -> str:
    """An update of the checker must not leave its old verdicts standing, nor must a newly installed package."""
    modules = sorted(path for package in OUR_CODE for path in package.rglob("*.py"))
    code = hashlib.sha256(b"".join(path.read_bytes() for path in modules)).hexdigest()
    libraries = [Path(folder) for folder in (*site.getsitepackages(), site.getusersitepackages())]
    return digest(code, sorted(path.name for folder in libraries for path in folder.glob("[!_]*")))


@dataclass(frozen=True)
class Runner:
    assignment: Assignment
    limits: Limits
    sandbox: Sandbox | None = None
    purpose: Literal["grading", "rehearsal", "survey"] = "grading"
    cancelled: threading.Event = field(default_factory=threading.Event)
    own_files: dict[str, bytes] = field(default_factory=dict)  # what one student handed in beside the notebook

    @cached_property
    def scopes(self) -> dict[SourceCell, Scope]:
        return scopes_of(self.assignment.cells)

    @cached_property
    def checksums(self) -> list[dict[str, str]]:
        groups = self.assignment.files.handed_out, self.assignment.files.held_back
        return [{name: hashlib.sha256(content).hexdigest() for name, content in group.items()} for group in groups]

    def scope_of(self, cell: Cell) -> Scope:
        return self.scopes.get(cell.origin, Scope()) if cell.origin else Scope()

    def lent_to(self, cell: Cell) -> tuple[set[str], set[str]]:
        """Return the held-back files that are there for this cell: its inputs, and the keys that only staff may see."""
        files = self.assignment.files
        if cell.origin is None or not (cell.role in ("test", "staff") or cell.text == cell.origin.text):
            return set(), set()
        everything = set(files.held_back) if cell.role in ("test", "staff") else set()
        inputs = everything if self.purpose == "survey" else files.inputs.get(cell.origin, set())
        return inputs, everything - inputs

    def order_for(self, index: int, cell: Cell) -> Order:
        held_back = self.assignment.files.held_back
        inputs, keys = (
            {name: base64.b64encode(held_back[name]).decode() for name in names} for names in self.lent_to(cell)
        )
        return Order(
            index,
            cell.code,
            cell.is_for_marker,
            cell.is_students,
            self.scope_of(cell),
            inputs,
            keys,
            self.purpose == "survey",
        )

    def run(self, cells: list[Cell]) -> list[Outcome]:
        """Return an outcome for each cell. When a worker is lost, a new one starts over without the cell at fault."""
        outcomes = {index: Outcome() for index, cell in enumerate(cells) if not cell.is_runnable}
        deadline = time.monotonic() + self.limits.notebook_seconds
        while len(outcomes) < len(cells) and time.monotonic() < deadline:
            with (
                scratch_folder(self.own_files | self.assignment.files.handed_out) as root,
                contextlib.closing(
                    Process(root, self.limits, self.cancelled, self.sandbox, self.purpose != "grading")
                ) as process,
            ):
                process.wait_until_ready()
                for index, cell in enumerate(cells):
                    if not cell.is_runnable or outcomes.get(index, Outcome()).stop:
                        continue
                    if time.monotonic() >= deadline:
                        break
                    try:
                        outcomes[index] = process.run(self.order_for(index, cell))
                    except Stopped as stop:
                        outcomes[index] = Outcome(stop=stop.limit)
                        break
        return [outcomes.get(index, Outcome(stop="out of time")) for index in range(len(cells))]

    def run_or_recall(self, cells: list[Cell], saved: Path) -> tuple[list[Outcome], bool]:
        """Return the outcomes, and whether they came from an earlier run of the very same code, data and limits."""
        fingerprint = digest(
            [
                (cell.is_runnable and cell.code, cell.is_for_marker, cell.is_students, asdict(self.scope_of(cell)))
                for cell in cells
            ],
            [[sorted(names) for names in self.lent_to(cell)] for cell in cells],
            self.checksums,
            {name: hashlib.sha256(content).hexdigest() for name, content in self.own_files.items()},
            asdict(self.limits),
            sys.version,
            self.sandbox is None,
            package_digest(),
        )
        with contextlib.suppress(OSError, ValueError, LookupError, TypeError):  # Absent or damaged: run again.
            record = json.loads(saved.read_bytes())
            if (record["format"], record["fingerprint"]) == (FORMAT, fingerprint):
                return [Outcome.from_json(outcome) for outcome in record["outcomes"]], True
        outcomes = self.run(cells)
        record = {"format": FORMAT, "fingerprint": fingerprint, "outcomes": [asdict(each) for each in outcomes]}
        write_atomically(saved, json.dumps(record))
        return outcomes, False


T = TypeVar("T")


def as_finished(futures: Iterable[Future[T]]) -> Iterator[Future[T]]:
    pending = set(futures)
    while pending:
        done, pending = wait(pending, timeout=0.2, return_when=FIRST_COMPLETED)
        yield from done


def result_of(future: Future[T]) -> T:
    return next(as_finished([future])).result()
