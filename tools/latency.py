"""Time every widget from key press to new picture, in Chromium: python tools/latency.py [LESSON...]"""

import re
import statistics
import sys

from lab import jupyterlab
from playwright.sync_api import Locator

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
    laps = []
    for press in range(PRESSES):
        if cells.count():
            target, key = cells.first, "78"[press % 2]
            target.select_text()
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


if __name__ == "__main__":
    print("| Lesson | Widget | Median ms |\n|---|---|--:|")
    with jupyterlab() as lab:
        for lesson in sys.argv[1:] or sorted(path.name for path in lessons.paths()):
            page = lab.run(lesson)
            page.wait_for_timeout(1500)
            for cell in page.locator(".jp-CodeCell:has(.pcalab-controls, .pcalab-glass)").all():
                cell.scroll_into_view_if_needed()
                name = re.findall(r"(?:widgets\.|(?=glass_box))(\w+)", cell.locator(".cm-content").inner_text())[-1]
                print(f"| {lesson[:2]} | `{name}` | {median_latency(cell):.0f} |", flush=True)
            page.close()
