"""Time every widget from key press to new picture, in Chromium: python tools/latency.py [LESSON...]"""

import argparse
import re
import statistics
import subprocess
import tempfile
from collections.abc import Iterator
from pathlib import Path

import live
from lab import KERNEL, jupyterlab
from playwright.sync_api import Locator, Page

from pcalab.course import lessons

PRESSES = 20
# Resolves at the first animation frame after the picture has changed: as SVG, as an image, or in the glass box.
STOPWATCH = """widget => { window.lap = new Promise(resolve => {
    let pressed;
    window.addEventListener("keydown", event => pressed = event.timeStamp, {once: true, capture: true});
    const stop = () => (watch.disconnect(), requestAnimationFrame(() => resolve(performance.now() - pressed)));
    const watch = new MutationObserver(stop);
    const picture = widget.querySelector(".pcalab-picture")?.shadowRoot;
    if (picture) watch.observe(picture, {childList: true, subtree: true});
    if (picture) watch.observe(picture.host.closest(".pcalab-view").parentNode, {childList: true});
    const cloud = widget.querySelector(".pcalab-cloud > svg");
    if (cloud) watch.observe(cloud, {childList: true});
    widget.addEventListener("load", stop, {once: true, capture: true});
    setTimeout(() => resolve(null), 3000);
}) }"""
ROUND_TRIP = f"""async () => {{
    const start = performance.now();
    await {KERNEL}.requestExecute({{code: "1"}}).done;
    return performance.now() - start;
}}"""
FIRST_PICTURE = """async cell => {
    const [old, start] = [cell.querySelector(".pcalab-picture"), performance.now()];
    window.jupyterapp.commands.execute("notebook:run-cell");
    while ([null, old].includes(cell.querySelector(".pcalab-picture"))) await new Promise(requestAnimationFrame);
    return performance.now() - start;
}"""


def arrows_along(slider: Locator) -> Iterator[str]:
    """Keep going one way until the slider ends, so that most presses reach a value that has not been shown."""
    key = "ArrowRight"
    while True:
        now, low, high = (slider.get_attribute(f"aria-value{end}") for end in ("now", "min", "max"))
        key = "ArrowLeft" if now == high else "ArrowRight" if now == low else key
        yield key


def median_latency(widget: Locator) -> float:
    """Move the widget's first slider or point, type in its table, or press two buttons in turn."""
    sliders, points = widget.locator(".noUi-handle"), widget.locator(".pcalab-handle")
    buttons = widget.locator(".widget-toggle-buttons").last.locator("button")
    cells = widget.locator(".pcalab-glass [data-id]")
    scaling = widget.locator(".pcalab-bench").get_by_label("Scaling")
    laps, arrows = [], arrows_along(sliders.first)
    for press in range(PRESSES):
        if cells.count():
            target, key = cells.first, "78"[press % 2]
            target.select_text()
        elif scaling.count():
            target, key = scaling, ("ArrowDown", "ArrowUp")[press % 2]
        elif sliders.count():
            target, key = sliders.first, next(arrows)
        elif points.count():
            target, key = points.first, "ArrowRight"
        else:
            target, key = buttons.nth(1 - press % 2), "Enter"
        target.focus()
        widget.page.wait_for_timeout(60)
        widget.evaluate(STOPWATCH)
        widget.page.keyboard.press(key)
        laps.append(widget.page.evaluate("window.lap"))
    return statistics.median(lap for lap in laps if lap is not None)


def time_widgets(page: Page, lesson: str) -> dict[str, float]:
    page.wait_for_timeout(1500)
    times = {}
    for cell in page.locator(".jp-CodeCell:has(.pcalab-controls, .pcalab-glass)").all():
        cell.scroll_into_view_if_needed()
        code = cell.locator(".cm-content").text_content() or ""
        name = re.findall(r"(?:widgets\.|(?=glass_box))(\w+)", code)[-1]
        times[f"{lesson[:2]} `{name}`"] = median_latency(cell)
    return times


def time_cells(page: Page) -> dict[str, float]:
    """In lesson 03: run the first widget's cell, and then another cell while its slider's frames are being drawn."""
    cell, firsts, idle, busy = page.locator(".jp-CodeCell", has_text="widgets.turn_a_line"), [], [], []
    for _ in range(5):
        cell.locator(".cm-content").click()
        firsts.append(cell.evaluate(FIRST_PICTURE))
        page.wait_for_timeout(600)
        idle.append(page.evaluate(ROUND_TRIP))
        cell.locator(".noUi-handle").focus()
        for _ in range(3):
            page.wait_for_timeout(150)
            busy.append(page.evaluate(ROUND_TRIP))
    found = {"first picture": firsts, "a cell, when idle": idle, "a cell, just after a slider gets the focus": busy}
    return {name: statistics.median(laps) for name, laps in found.items()}


def in_jupyterlab(names: list[str], course: Path | None = None) -> dict[str, float]:
    times: dict[str, float] = {}
    with jupyterlab(course) as lab:
        for lesson in names:
            page = lab.run(lesson)
            times |= time_widgets(page, lesson) | (time_cells(page) if lesson.startswith("03") else {})
    return times


def on_the_live_site(names: list[str], folder: Path) -> dict[str, float]:
    times: dict[str, float] = {}
    with live.serving(folder) as site:
        for lesson in names:
            with site.visitor() as visitor:
                live.open_lesson(page := visitor.new_page(), f"{site.url}/live", lesson)
                live.run_all(page)
                times |= time_widgets(page, lesson) | (time_cells(page) if lesson.startswith("03") else {})
    return times


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("lessons", nargs="*", default=[path.name for path in lessons.paths(lessons.FOLDER)])
    parser.add_argument("--live", metavar="DIR", type=Path, help="time an exported site in place of JupyterLab")
    parser.add_argument("--beside", metavar="COMMIT", help="time this commit too")
    options = parser.parse_args()
    runs = {"now": on_the_live_site(options.lessons, options.live) if options.live else in_jupyterlab(options.lessons)}
    if options.beside:
        with tempfile.TemporaryDirectory() as folder:
            subprocess.run(["git", "clone", "--quiet", lessons.FOLDER.parent, folder], check=True)
            subprocess.run(["git", "checkout", "--quiet", options.beside], cwd=folder, check=True)
            runs[options.beside] = in_jupyterlab(options.lessons, Path(folder))
    for times in runs.values():
        if core := [ms for name, ms in times.items() if "01" <= name[:2] <= "05"]:
            times["median of lessons 01 to 05"] = statistics.median(core)
    print(f"| Median ms | {' | '.join(runs)} |\n|---|{'--:|' * len(runs)}")
    for name in runs["now"]:
        print(f"| {name} |", *(f"{times.get(name, float('nan')):.0f} |" for times in runs.values()))
