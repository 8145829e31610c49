"""Time a phone's first control on page 01, and weigh each page: python tools/page_speed.py DIR"""

import gzip
import statistics
import sys
from pathlib import Path

from live import Site, serving

VISITS = 5
PHONE = {"offline": False, "latency": 40, "downloadThroughput": 10e6 / 8, "uploadThroughput": 1e6 / 8}
# Moves the first slider as soon as it exists, and notes when its picture shows the new setting.
FIRST_ANSWER = """
const poll = setInterval(() => {
    const slider = document.querySelector("main input[type=range]");
    const exhibit = slider?.closest(".exhibit");
    if (!exhibit?.nextElementSibling) return;
    if (!slider.moved) {
        exhibit.scrollIntoView();
        slider.moved = slider.value = Number(slider.value) + 1;
        slider.dispatchEvent(new Event("input", { bubbles: true }));
    }
    if (exhibit.ariaBusy !== "false") return;
    clearInterval(poll);
    requestAnimationFrame(() => (window.answered = performance.now()));
}, 10);"""


def first_answer(site: Site, url: str) -> float:
    with site.browser.new_context(viewport={"width": 390, "height": 844}, is_mobile=True, has_touch=True) as phone:
        page = phone.new_page()
        device = phone.new_cdp_session(page)
        device.send("Emulation.setCPUThrottlingRate", {"rate": 4})
        device.send("Network.emulateNetworkConditions", PHONE)
        page.wait_for_timeout(1000)  # for the new window's own start to end
        page.add_init_script(FIRST_ANSWER)
        page.goto(url)
        return page.wait_for_function("window.answered").json_value()


def kilobytes(paths: list[Path]) -> str:
    return f"{sum(len(gzip.compress(path.read_bytes())) for path in paths) / 1000:,.0f}"


if __name__ == "__main__":
    folder = Path(sys.argv[1]).resolve()
    with serving(folder.parent) as served:
        times = [first_answer(served, f"{served.url}/{folder.name}/01_centering.html") for _ in range(VISITS)]
    print(f"First control: {statistics.median(times):.0f} ms ({min(times):.0f} to {max(times):.0f})")
    print(f"The font: {kilobytes(list(folder.glob('fonts/*.woff2')))} kB")
    print("| Page | Itself, kB | All its frames, kB |\n|---|--:|--:|")
    for page_file in sorted(folder.glob("*.html")):
        frames = list(folder.glob(f"frames/{page_file.stem}_*"))
        print(f"| {page_file.stem} | {kilobytes([page_file])} | {kilobytes(frames)} |")
