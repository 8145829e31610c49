"""The lessons in real JupyterLab, in headless Chromium."""

import pytest
from conftest import unavailable

try:
    from lab import find_chromium, jupyterlab
    from playwright.sync_api import expect
except ImportError:
    unavailable("playwright")


@pytest.fixture(scope="module")
def lab():
    if not find_chromium():
        unavailable("chromium")
    expect.set_options(timeout=30_000)
    with jupyterlab() as running:
        yield running


def pixels(widget):
    return widget.locator(".pcalab-picture").evaluate(
        """async image => {
            await image.decode();
            const canvas = Object.assign(document.createElement("canvas"), {width: 300, height: 150});
            canvas.getContext("2d").drawImage(image, 0, 0, 300, 150);
            return canvas.toDataURL();
        }"""
    )


def test_slider_drag_and_keyboard_change_the_picture(lab):
    page = lab.run("02_covariance.ipynb")
    widgets = page.locator(".jp-CodeCell:has(.pcalab-picture)")
    expect(widgets).to_have_count(3)
    expect(page.locator("[data-mime-type='application/vnd.jupyter.stderr']")).to_have_count(0)
    expect(page.locator(".jp-OutputArea img:not([alt])")).to_have_count(0)

    cloud = widgets.nth(1)
    before, numbers = pixels(cloud), cloud.locator(".pcalab-numbers").text_content()
    cloud.locator(".noUi-handle").first.press("ArrowRight")
    expect(cloud.locator(".pcalab-numbers")).not_to_have_text(numbers)
    assert pixels(cloud) != before

    rectangles = widgets.first
    before = pixels(rectangles)
    expect(rectangles).to_contain_text("192.0 ÷ 4 = 48.0")
    # Quadrat 5 lands on quadrat 4, at (27, 9).
    handles = rectangles.locator(".pcalab-handle")
    handles.nth(4).drag_to(handles.nth(3), force=True)
    expect(rectangles).to_contain_text("62.4 ÷ 4 = 15.6")
    assert pixels(rectangles) != before

    handles.nth(4).press("ArrowUp")
    expect(rectangles).to_contain_text("69.8 ÷ 4")
    rectangles.get_by_role("button", name="Reset").press("Enter")
    expect(rectangles).to_contain_text("192.0 ÷ 4 = 48.0")
