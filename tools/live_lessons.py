"""Check that lessons print on an exported site what is stored: python tools/live_lessons.py DIR [LESSON...]"""

import argparse
import json
import sys
from pathlib import Path
from typing import Any

from live import cells_of, open_lesson, run_all, serving

Cell = dict[str, Any]


def printed(cell: Cell) -> str:
    texts = [output.get("text") or output.get("data", {}).get("text/plain", "") for output in cell["outputs"]]
    return "".join("".join(text) for text in texts).strip()


def faults_in(ran: list[Cell], stored: list[Cell]) -> list[str]:
    found = []
    for number, (cell, original) in enumerate(zip(ran, stored, strict=True), start=1):
        if cell["cell_type"] != "code":
            continue
        outputs = json.dumps(cell["outputs"])
        if cell["execution_count"] is None or any(word in outputs for word in ('"ename"', '"stderr"', "not be drawn")):
            found.append(f"cell {number} did not run cleanly: {outputs[:600]}")
        elif "nbval-check-output" in cell["metadata"].get("tags", []) and printed(cell) != printed(original):
            found.append(f"cell {number} printed {printed(cell)!r} in place of {printed(original)!r}")
        elif original["outputs"] and not cell["outputs"]:
            found.append(f"cell {number} showed nothing")
    return found


def main(folder: Path, names: list[str], is_online: bool) -> int:
    lessons, fault_count = folder / "live" / "files", 0
    with serving(folder.parent, is_online) as site:
        for name in names or sorted(path.name for path in lessons.glob("*.ipynb")):
            with site.visitor() as visitor:
                page = visitor.new_page()
                open_lesson(page, f"{site.url}/{folder.name}/live", name)
                run_all(page)
                faults = faults_in(cells_of(page), json.loads((lessons / name).read_bytes())["cells"])
            print(f"{name}: {'; '.join(faults) or 'runs'}", flush=True)
            fault_count += len(faults)
    return int(fault_count > 0)


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", type=Path)
    parser.add_argument("lessons", nargs="*")
    parser.add_argument("--online", action="store_true", help="for a site that carries no Pyodide of its own")
    options = parser.parse_args()
    sys.exit(main(options.folder.resolve(), options.lessons, options.online))
