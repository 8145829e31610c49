"""Run a rebuilt notebook so that a cell which reaches a limit costs only what depends on it."""

import contextlib
import hashlib
import json
import sys
import threading
import time
from dataclasses import asdict, dataclass, field
from importlib.metadata import version
from pathlib import Path

from pcalab.classroom.fingerprints import digest
from pcalab.classroom.limits import Limits
from pcalab.classroom.messages import Outcome
from pcalab.classroom.process import Process, Stopped
from pcalab.classroom.rebuild import Cell
from pcalab.classroom.scratch import scratch_folder
from pcalab.files import write_atomically

FORMAT = 1  # Saved runs of any other format are made again.


@dataclass(frozen=True)
class Runner:
    files: dict[str, bytes]
    limits: Limits
    cancelled: threading.Event = field(default_factory=threading.Event)

    def run(self, cells: list[Cell]) -> list[Outcome]:
        """Return an outcome for each cell. When a worker is lost, a new one starts over without the cell at fault."""
        outcomes = {index: Outcome() for index, cell in enumerate(cells) if not cell.is_runnable}
        deadline = time.monotonic() + self.limits.notebook_seconds
        while len(outcomes) < len(cells) and time.monotonic() < deadline:
            with (
                scratch_folder(self.files) as root,
                contextlib.closing(Process(root, self.limits, self.cancelled)) as process,
            ):
                process.wait_until_ready()
                for index, cell in enumerate(cells):
                    if not cell.is_runnable or outcomes.get(index, Outcome()).stop:
                        continue
                    if time.monotonic() >= deadline:
                        break
                    try:
                        outcomes[index] = process.run(index, cell.code, cell.is_for_marker)
                    except Stopped as stop:
                        outcomes[index] = Outcome(stop=stop.limit)
                        break
        return [outcomes.get(index, Outcome(stop="out of time")) for index in range(len(cells))]

    def run_or_recall(self, cells: list[Cell], saved: Path) -> tuple[list[Outcome], bool]:
        """Return the outcomes, and whether they came from an earlier run of the very same code, data and limits."""
        fingerprint = digest(
            [(cell.is_runnable and cell.code, cell.is_for_marker) for cell in cells],
            {name: hashlib.sha256(content).hexdigest() for name, content in self.files.items()},
            asdict(self.limits),
            sys.version,
            version("pcalab"),
        )
        with contextlib.suppress(OSError, ValueError, LookupError, TypeError):  # Absent or damaged: run again.
            record = json.loads(saved.read_bytes())
            if (record["format"], record["fingerprint"]) == (FORMAT, fingerprint):
                return [Outcome.from_json(outcome) for outcome in record["outcomes"]], True
        outcomes = self.run(cells)
        record = {"format": FORMAT, "fingerprint": fingerprint, "outcomes": [asdict(each) for each in outcomes]}
        write_atomically(saved, json.dumps(record))
        return outcomes, False
