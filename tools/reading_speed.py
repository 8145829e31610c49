"""Time read_table against pandas.read_csv on made-up files: python tools/reading_speed.py [MEGABYTES]

pandas is told the separator and the decimal mark; read_table is told nothing but the orientation. A file that raises
a question has been read to its end, so it is timed like the others.
"""

import contextlib
import os
import sys
import tempfile
import time
import warnings
from collections.abc import Callable, Iterator
from functools import partial
from pathlib import Path

import numpy as np
import pandas as pd

from pcalab.tables import TableError, read_table

REPEATS = 3
DISTINCT_ROWS = 20_000


def made_up(columns: int, rows: int, *, gap: str | None = None, name: str = "S{},") -> str:
    """Return a CSV file of numbers such as 123.456, of which 2% may be gaps."""
    chance = np.random.default_rng(0)
    frame = pd.DataFrame(chance.uniform(100, 999, (min(rows, DISTINCT_ROWS), columns)).round(4))
    if gap is not None:
        frame = frame.mask(chance.random(frame.shape) < 0.02)
    lines = frame.to_csv(header=False, index=False, na_rep=gap or "").splitlines()
    header = ("sample," if name else "") + ",".join(f"v{j}" for j in range(columns))
    return "\n".join([header, *(name.format(i) + lines[i % len(lines)] for i in range(rows)), ""])


def with_stray_cell(text: str) -> str:
    middle = text.index(".", len(text) // 2)
    return text[:middle] + "l" + text[middle + 1 :]


def files(size: float) -> Iterator[tuple[str, str]]:
    rows = int(size / 187)
    yield "20 columns", made_up(20, rows)
    yield "20 columns, a fifth of the size", made_up(20, rows // 5)
    messy = with_stray_cell(made_up(20, rows, gap=""))
    yield "semicolons, decimal commas, gaps, a stray cell", messy.replace(",", ";").replace(".", ",")
    yield "quoted names, NA, Windows line ends", made_up(20, rows, gap="NA", name='"S{}",').replace("\n", "\r\n")
    yield "4 columns", made_up(4, int(size / 44))
    yield "4 columns, no names", made_up(4, int(size / 36), name="")
    yield "100 x 20,000", made_up(20_000, 100)
    yield "20,000 x 100, transposed", made_up(100, 20_000)


def seconds(read: Callable[[], object]) -> float:
    start = time.perf_counter()
    with contextlib.suppress(TableError):
        read()
    return time.perf_counter() - start


def main(megabytes: float) -> None:
    warnings.simplefilter("ignore", pd.errors.DtypeWarning)
    print(f"Best of {REPEATS}; {os.cpu_count()} cores, Python {sys.version.split()[0]}, pandas {pd.__version__}")
    print("| File | MB | `pandas.read_csv`, s | `read_table`, s | Ratio |\n|---|---|---|---|---|")
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "table.csv")
        for label, text in files(megabytes * 1e6):
            path.write_bytes(text.encode())
            dialect = {"sep": ";", "decimal": ","} if ";" in text else {}
            readers = partial(pd.read_csv, path, **dialect), partial(read_table, path, "transposed" in label)
            theirs, ours = np.min([[seconds(read) for read in readers] for _ in range(REPEATS)], axis=0)
            print(f"| {label} | {len(text) / 1e6:.0f} | {theirs:.2f} | {ours:.2f} | {ours / theirs:.1f} |")


if __name__ == "__main__":
    main(float(sys.argv[1]) if len(sys.argv) > 1 else 50)
