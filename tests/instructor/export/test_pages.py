"""The reading pages and the lecture's pictures, opened from a folder."""

import re
from unittest.mock import patch

import nbformat
import numpy as np
import pytest
from common import LESSONS, ROOT, unavailable
from nbformat.v4 import new_code_cell, new_markdown_cell, new_notebook

from pcalab import cli
from pcalab_instructor.export.recording.exhibit import Control

try:
    from firefox import find_firefox, firefox
    from playwright.sync_api import expect
except ImportError:
    unavailable("playwright")

PHONE, SCREEN = {"width": 390, "height": 800}, {"width": 1280, "height": 720}
SETTLE = """
const pause = () => new Promise(resolve => requestAnimationFrame(() => setTimeout(resolve)));
async function settle(exhibit) {
    exhibit.scrollIntoView();
    while (exhibit.ariaBusy !== "false") await pause();
    await pause();
}
settlePage();
const exhibits = [...document.querySelectorAll("main .exhibit:has(> script)")];
for (const exhibit of exhibits) await settle(exhibit);
// The labels that cross an edge of their picture, by more than the empty room round the letters.
function cutLabels(exhibit) {
    const pictures = exhibit.querySelector(".pcalab-picture")?.shadowRoot.querySelectorAll("svg") ?? [];
    return [...pictures].flatMap(svg => [...svg.querySelectorAll("text")].filter(text => {
        const [box, edge] = [text.getBoundingClientRect(), svg.getBoundingClientRect()];
        const beyond = [edge.left - box.left, box.right - edge.right, edge.top - box.top, box.bottom - edge.bottom];
        const isInSight = beyond.every((distance, side) => distance < (side < 2 ? box.width : box.height) - 1);
        const isLevel = Math.abs(text.getScreenCTM().a) >= Math.abs(text.getScreenCTM().b);
        const room = (side) => ((side < 2) === isLevel ? 1 : 0.25 * Math.min(box.width, box.height));
        return !text.closest("defs") && isInSight && beyond.some((distance, side) => distance > room(side));
    })).map(text => `${exhibit.id} cuts ${text.textContent.trim()}`);
}
"""
# Moves every control through its positions. Returns how many there were, and the faults.
EVERY_CONTROL = (
    "async () => {"
    + SETTLE
    + """
const faults = [];
let count = 0;
const cut = new Set();
for (const exhibit of exhibits) {
    cutLabels(exhibit).forEach(label => cut.add(label));
    const view = exhibit.querySelector(".moving");
    const look = () => view.innerText + view.querySelector(".pcalab-picture")?.shadowRoot.innerHTML;
    let waiting = [...exhibit.querySelectorAll("[data-control]")];
    // A control may be idle until another has moved, so those get a second turn.
    for (const control of [...waiting, ...waiting]) {
        const input = control.querySelector("input, select, button");
        if (!waiting.includes(control) || !input || input.disabled) continue;
        const seen = new Set([look()]);
        const last = Number(input.max || input.length - 1);
        const set = value => () => { input.value = value; input.dispatchEvent(new Event("input", {bubbles: true})); };
        const moves = input.type === "button" ? [...control.querySelectorAll("button")].map(each => () => each.click())
            : input.type === "checkbox" ? [() => input.click()] : [0, Math.ceil(last / 2), last].map(set);
        if (view.querySelector(".pcalab-glass") && input.matches("select")) moves.push(set(0)); // The last has no PC2.
        for (const move of moves) {
            move();
            await settle(exhibit);
            seen.add(look());
            cutLabels(exhibit).forEach(label => cut.add(label));
        }
        if (seen.size < 2) faults.push(`${exhibit.id}: ${control.innerText} is dead`);
        if ([...seen].join().includes("could not be drawn")) faults.push(`${exhibit.id} has an error`);
        waiting = waiting.filter(each => each !== control);
        count++;
    }
    faults.push(...waiting.filter(each => each.matches(".idle")).map(each => `${exhibit.id}: ${each.innerText} idles`));
}
return [count, [...faults, ...cut]];
}"""
)
CUT_OFF = (
    "async () => {"
    + SETTLE
    + """
document.querySelectorAll("main details").forEach(each => (each.open = true));
await pause();
await document.fonts.ready;
await pause();
const isCut = el => el.getBoundingClientRect().right > innerWidth + 1 || el.getBoundingClientRect().left < -1;
const parts = "math, table, pre, img, p, input, select, button, .pcalab-picture";
return [...document.querySelector("main").querySelectorAll(parts)].filter(isCut).map(el => el.textContent.slice(0, 50));
}"""
)
SLIDE_FAULTS = (
    "async () => {"
    + SETTLE
    + """
const faults = exhibits.flatMap(cutLabels);
for (const _ of [1, 2]) {
    for (const el of document.querySelectorAll("html, .words, .moving, .pcalab-numbers")) {
        if (el.scrollHeight > el.clientHeight + 2 || el.scrollWidth > el.clientWidth + 2) faults.push(el.className);
    }
    const words = document.querySelector(".words");
    if (parseFloat(getComputedStyle(words).fontSize) < 18 || words.innerText.length < 4) faults.push("small words");
    document.getElementById("explain").click();
}
return faults;
}"""
)
# Chooses each number of a glass box in turn.
GLASS_FAULTS = (
    "async () => {"
    + SETTLE
    + """
await document.fonts.ready;
const cells = [...document.querySelectorAll("td[data-id]")];
const places = () => JSON.stringify(cells.map(cell => cell.getBoundingClientRect()));
const [opening, sum, faults] = [places(), document.querySelector(".pcalab-sum"), []];
for (const cell of cells) {
    cell.dispatchEvent(new FocusEvent("focusin", {bubbles: true}));
    await pause();
    const size = parseFloat(getComputedStyle(cell).fontSize) * getComputedStyle(cell.closest(".pcalab-stack")).zoom;
    const isHidden = cell.getBoundingClientRect().bottom > sum.getBoundingClientRect().top;
    if (!cell.matches(".pcalab-chosen") || places() !== opening) faults.push(`${cell.dataset.id} moves the tables`);
    if (sum.scrollHeight > sum.clientHeight + 2) faults.push(`${cell.dataset.id} has a sum that is cut off`);
    if (isHidden || size < 18) faults.push(`${cell.dataset.id} is hidden, or has only ${size} px`);
}
return cells.length ? faults : ["no numbers"];
}"""
)
OWN_WIDGET = """
import ipywidgets, numpy as np
from matplotlib.figure import Figure
from pcalab.widgets import Explorer
lakes = np.loadtxt("lakes.csv", delimiter=",")
figure = Figure(figsize=(4, 2))
ax = figure.add_subplot(xlim=(0, 9), ylim=(0, 9))
def draw(k, size, name):
    ax.plot(*lakes[:k].T, markersize=size)
    return {"<b>Sum</b>": f"{lakes[:k].sum():g} </script>{name} {size:g}"}
Explorer(figure, draw, "Lakes", play="k", k=ipywidgets.IntSlider(2, 1, 3), name=ipywidgets.Text("x"),
         size=ipywidgets.FloatLogSlider(1, min=0, max=1, step=1))
"""
OWN_QUESTION = """
from pcalab.exercises import Choice, Exercise, Numbers, Word, check
letter = ...
check(Exercise(Choice("b", {"a": "Not <i>a</i>."})), letter)
"""
OWN_NUMBERS = 'check(Exercise(Numbers([-1.5, 0.75], {"Not halved.": [-3, 1.5]})), ...)'
OWN_WORD = 'check(Exercise(Word("bill_depth", {"body_mass": "Too heavy."})), ...)'


@pytest.fixture
def page(browser):
    with browser.new_context(viewport=SCREEN) as visitor:
        troubles = []
        visitor.on("request", lambda request: request.url.startswith(("file:", "data:")) or troubles.append(request))
        visitor.on("weberror", troubles.append)
        yield visitor.new_page()
    assert not troubles


@pytest.fixture(params=["chromium", "firefox"])
def tab(request):
    if request.param == "chromium":
        yield request.getfixturevalue("page")
        return
    if not find_firefox():
        unavailable("firefox")
    with firefox() as opened:
        yield opened


@pytest.fixture(scope="module")
def course(tmp_path_factory, working_tree):
    folder = tmp_path_factory.mktemp("the pages")
    assert cli.main(["export", "--out", str(folder)]) == 0
    return folder


def test_an_instructors_lesson_that_was_never_run_moves(page, tmp_path, working_tree):
    (tmp_path / "lakes.csv").write_text("1,2\n3,4\n5,6\n")
    cells = [
        new_markdown_cell("# Lakes\n\n**5 minutes.** Add up.\n\n**Predict** the sum."),
        new_code_cell(OWN_WIDGET),
        new_markdown_cell("<details>\n<summary>Explanation</summary>\n\nIt is 21.\n\n</details>"),
        new_code_cell("import not_installed", metadata={"tags": ["raises-exception"]}),
        new_code_cell("import matplotlib.pyplot as plt\nplt.plot([1, 2]);"),
        *map(new_code_cell, (OWN_QUESTION, OWN_NUMBERS, OWN_WORD)),
    ]
    nbformat.write(new_notebook(cells=cells), tmp_path / "20_lakes.ipynb")
    with patch("pcalab.course.lessons.FOLDER", tmp_path):
        assert cli.main(["export", "--out", str(tmp_path / "out")]) == 0
    page.goto((tmp_path / "out/20_lakes.html").as_uri())
    expect(page.get_by_text("No module named 'not_installed'")).to_be_visible()
    numbers = page.locator(".picture .pcalab-numbers")
    expect(numbers).to_have_text("<b>Sum</b>10 </script>x 1")
    page.get_by_role("slider", name="k").press("ArrowRight")
    page.get_by_role("slider", name="size").press("End")
    expect(numbers).to_contain_text("21 </script>x 10")
    page.get_by_role("button", name="Reset").click()
    expect(numbers).to_have_text("<b>Sum</b>10 </script>x 1")
    page.get_by_role("button", name="Play").click()
    expect(numbers).to_contain_text("21")
    of_letters, of_numbers, of_a_name = page.locator(".question").all()
    for letter, reply in (("a", "✗ Not <i>a</i>."), ("b", "✓ Right.")):
        page.get_by_role("button", name=letter, exact=True).click()
        expect(of_letters).to_contain_text(reply, use_inner_text=True)
    for question, texts, reply in (
        (of_numbers, ["-3", ""], "Fill in every box."),
        (of_numbers, ["-3", "1.5"], "✗ Not halved."),
        (of_numbers, ["−1,5", "3/4"], "✓ Right."),
        (of_a_name, ["Body mass"], "✗ Too heavy."),
        (of_a_name, ["Bill depth"], "✓ Right."),
    ):
        for box, text in zip(question.get_by_role("textbox").all(), texts, strict=True):
            box.fill(text)
        box.press("Enter")
        expect(question).to_contain_text(reply, use_inner_text=True)

    page.goto((tmp_path / "out/pictures/20_lakes_picture.html").as_uri())
    expect(page.get_by_text("Predict the sum.")).to_be_visible()
    expect(page.get_by_text("It is 21.")).to_be_hidden()
    page.get_by_role("slider", name="k").press("PageDown")
    expect(page.get_by_text("It is 21.")).to_be_visible()
    expect(numbers).to_contain_text("10")
    assert {path.name for path in tmp_path.glob("out/pictures/*.??g")} == {
        f"20_lakes_{name}.{suffix}" for name in ("picture", "plot") for suffix in ("svg", "png")
    }


@pytest.mark.parametrize("count", range(2, 12))
def test_a_coarser_grid_is_smaller_and_keeps_the_start(count):
    for start in range(count):
        coarse = Control("slider", "", "", list(map(str, range(count))), start, list(range(count))).coarser()
        assert coarse.values[coarse.start] == start and len(coarse.values) < count


@pytest.mark.full
def test_every_control_moves_its_picture_and_a_phone_cuts_nothing_off(tab, course):
    tab.set_viewport_size(PHONE)
    faults = []
    for name in ["index", *(lesson.stem for lesson in LESSONS)]:
        tab.goto((course / f"{name}.html").as_uri())
        faults += [f"{name} cuts off {text}" for text in tab.evaluate(CUT_OFF)]
        count, of_controls = tab.evaluate(EVERY_CONTROL)
        assert count or name == "11_your_data", name
        faults += of_controls
    assert not faults


@pytest.mark.full
def test_every_lecture_picture_fits_its_screen(tab, course):
    tab.set_viewport_size(SCREEN)
    slides = sorted(course.glob("pictures/[0-9]*.html"))
    faults = {}
    for slide in slides:
        tab.goto(slide.as_uri())
        faults[slide.name] = tab.evaluate(SLIDE_FAULTS) + (tab.evaluate(GLASS_FAULTS) if "glass" in slide.name else [])
    assert len(slides) > 38 and not {name: found for name, found in faults.items() if found}


@pytest.mark.full
def test_the_numbers_are_true_and_start_where_the_lesson_does(page, course):
    page.goto((course / "03_decomposition.html").as_uri())
    line, X = page.locator("#\\30 3_decomposition_turn_a_line"), [[5, 5], [19, 3], [20, 10], [27, 9], [29, 23]]
    expect(line.get_by_role("slider")).to_have_value("0")
    line.get_by_role("button", name="n", exact=True).click()
    for angle in (0, 37, 101, 180):
        line.get_by_role("slider").fill(str(angle))
        variance = np.var(X @ np.array([np.cos(np.radians(angle)), np.sin(np.radians(angle))]))
        expect(line.locator(".pcalab-numbers")).to_contain_text(f"Variance along{variance:.2f}")
    page.goto((course / "02_covariance.html").as_uri())
    page.get_by_label("Points").select_option(label="number 5 straight down")
    expect(page.locator(".picture .pcalab-numbers").first).to_contain_text("÷ 4 = -1.5")
    page.goto((course / "10_large_tables.html").as_uri())
    expect(page.get_by_text("This is a recorded run")).to_be_visible()


@pytest.mark.full
def test_a_score_in_the_glass_box_leads_back_to_the_data(page, course):
    page.goto((course / "05_twws.html").as_uri())
    page.get_by_role("group", name="Axis").get_by_role("button", name="PC2").click()
    box = page.locator(".pcalab-glass")
    box.locator('[data-id="L.0.0"]').click()
    for target in ("s.0.0@", "z.0.0", "Y.0.0", "X.0.0"):
        expect(box.locator(".pcalab-lines")).not_to_be_empty()
        box.locator(f'[data-leads-to^="{target}"]').first.click()
    expect(box).to_contain_text("Round 20 for PC1")
    expect(box.locator(".pcalab-board .pcalab-chosen")).to_have_text("5")
    box.locator('[data-id="mean.0.0"]').click()
    expect(box.locator(".pcalab-board .pcalab-source")).to_have_text(["5", "19", "20", "27", "29"])


@pytest.mark.full
def test_without_a_script_and_in_print_each_picture_is_a_still(browser, page, course):
    with browser.new_context(java_script_enabled=False) as visitor:
        plain = visitor.new_page()
        plain.goto((course / "01_centering.html").as_uri())
        page.goto((course / "01_centering.html").as_uri())
        page.evaluate(CUT_OFF)
        page.emulate_media(media="print")
        for each in (plain, page):
            expect(each.locator("main img:visible")).to_have_count(4)
            expect(each.locator("main :is(input, button, svg):visible")).to_have_count(0)


@pytest.mark.full
def test_a_browser_that_cannot_unpack_the_frames_keeps_the_stills_and_says_why(page, course):
    page.add_init_script("delete globalThis.DecompressionStream")
    page.goto((course / "01_centering.html").as_uri())
    expect(page.locator("main img:visible")).to_have_count(4)
    expect(page.locator(".too-old:visible")).to_have_count(2)
    expect(page.locator("main [type=range]:visible")).to_have_count(0)


@pytest.mark.full
def test_a_dark_theme_leaves_nothing_on_a_light_ground(page, course):
    page.emulate_media(color_scheme="dark")
    light = "e => !e.matches('option') && /^rgb.2[0-9]{2}, 2[0-9]{2}/.test(getComputedStyle(e).backgroundColor)"
    for lesson in LESSONS:
        page.goto((course / f"{lesson.stem}.html").as_uri())
        assert not page.evaluate(f"[...document.querySelectorAll('*')].filter({light}).map(e => e.className)")


@pytest.mark.full
def test_the_pages_are_linked_and_whole(course):
    for path in [*course.glob("*.html"), *course.glob("pictures/*.html")]:
        text = path.read_text(encoding="utf-8")
        targets = re.findall(r'(?:href|src)="(?!data:|#|ADDRESS|https://doi)([^"#?]+)', text)
        assert all((path.parent / target).is_file() for target in targets), path.name
        body = re.sub('(?s)<head>.*</head>|data:image[^"]*', "", text)
        assert not re.search(rf"\$|\\[a-z]{{4}}|Shift \+ Enter|{ROOT}|/tmp/", body), path
    for lesson in LESSONS:
        stored = lesson.read_text(encoding="utf-8").count('"image/png": "')
        shown = (course / f"{lesson.stem}.html").read_text(encoding="utf-8")
        assert len(re.findall(r'<img [^>]*alt="[^"]{30}', shown)) == stored
