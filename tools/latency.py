"""Time every widget from key press to new picture, in Chromium: python tools/latency.py [LESSON...]"""

import argparse
import re
import statistics
from pathlib import Path

import live
from lab import jupyterlab
from playwright.sync_api import Locator, Page

from pcalab.course import lessons

PRESSES = 20
# Resolves at the first animation frame after the new picture has loaded, or the glass box has new numbers.
STOPWATCH = """widget => { window.lap = new Promise(resolve => {
    let pressed;
    window.addEventListener("keydown", event => pressed = event.timeStamp, {once: true, capture: true});
    const stop = () => requestAnimationFrame(() => resolve(performance.now() - pressed));
    widget.addEventListener("load", stop, {once: true, capture: true});
    const cloud = widget.querySelector(".pcalab-cloud > svg");
    if (cloud) new MutationObserver((_, watch) => (watch.disconnect(), stop())).observe(cloud, {childList: true});
    setTimeout(() => resolve(null), 3000);
}) }"""


def median_latency(widget: Locator) -> float:
    """Nudge the widget's first slider or point back and forth, type in its table, or press two buttons in turn."""
    handles = widget.locator(".pcalab-handle, .noUi-handle")
    buttons = widget.locator(".widget-toggle-buttons").last.locator("button")
    cells = widget.locator(".pcalab-glass [data-id]")
    scaling = widget.locator(".pcalab-bench").get_by_label("Scaling")
    laps = []
    for press in range(PRESSES):
        if cells.count():
            target, key = cells.first, "78"[press % 2]
            target.select_text()
        elif scaling.count():
            target, key = scaling, ("ArrowDown", "ArrowUp")[press % 2]
        elif handles.count():
            target, key = handles.first, ("ArrowRight", "ArrowLeft")[press % 2]
        else:
            target, key = buttons.nth(1 - press % 2), "Enter"
        target.focus()
        widget.evaluate(STOPWATCH)
        widget.page.keyboard.press(key)
        laps.append(widget.page.evaluate("window.lap"))
        widget.page.wait_for_timeout(60)
    return statistics.median(lap for lap in laps if lap is not None)


def time_widgets(page: Page, lesson: str) -> None:
    page.wait_for_timeout(1500)
    for cell in page.locator(".jp-CodeCell:has(.pcalab-controls, .pcalab-glass)").all():
        cell.scroll_into_view_if_needed()
        code = cell.locator(".cm-content").text_content() or ""
        name = re.findall(r"(?:widgets\.|(?=glass_box))(\w+)", code)[-1]
        print(f"| {lesson[:2]} | `{name}` | {median_latency(cell):.0f} |", flush=True)


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("lessons", nargs="*", default=[path.name for path in lessons.paths(lessons.FOLDER)])
    parser.add_argument("--live", metavar="DIR", type=Path, help="time an exported site in place of JupyterLab")
    options = parser.parse_args()
    print("| Lesson | Widget | Median ms |\n|---|---|--:|")
    if options.live:
        with live.serving(options.live) as site:
            for lesson in options.lessons:
                with site.visitor() as visitor:
                    live.open_lesson(page := visitor.new_page(), f"{site.url}/live", lesson)
                    live.run_all(page)
                    time_widgets(page, lesson)
    else:
        with jupyterlab() as lab:
            for lesson in options.lessons:
                with lab.run(lesson) as page:
                    time_widgets(page, lesson)
