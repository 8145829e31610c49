"""Time a first visit to lesson 01 on each site, in turns: python tools/live_speed.py FOLDER SITE [SITE...]

Each SITE is the path, within FOLDER, of a folder that holds lab/index.html.
"""

import statistics
import sys
import time
from pathlib import Path

from live import NOTEBOOK, Site, open_lesson, serving

VISITS = 3
CELLS = f"{NOTEBOOK}.context.model.toJSON().cells"
RAN = f"kind => JSON.stringify({CELLS}.map(cell => cell.outputs)).includes(kind)"


def first_visit(site: Site, path: str) -> list[float]:
    """Return the seconds until the lesson can be read, until its first output, and until its first picture."""
    with site.visitor() as visitor:
        page, start, laps = visitor.new_page(), time.perf_counter(), []
        open_lesson(page, f"{site.url}/{path}", "01_centering.ipynb")
        laps.append(time.perf_counter() - start)
        page.evaluate("window.jupyterapp.commands.execute('notebook:clear-all-cell-outputs')")
        page.evaluate("void window.jupyterapp.commands.execute('notebook:run-all-cells')")
        for kind in ("stdout", "image/png"):
            page.wait_for_function(RAN, arg=kind, polling=100)
            laps.append(time.perf_counter() - start)
    return laps


if __name__ == "__main__":
    with serving(Path(sys.argv[1])) as served:
        visits = [{path: first_visit(served, path) for path in sys.argv[2:]} for _ in range(VISITS)]
    print("| Site | Page, s | First output, s | First picture, s |\n|---|--:|--:|--:|")
    for name in sys.argv[2:]:
        medians = [statistics.median(laps) for laps in zip(*(visit[name] for visit in visits), strict=True)]
        print(f"| {name} | " + " | ".join(f"{median:.1f}" for median in medians) + " |")
