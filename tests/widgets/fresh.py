"""Compare a frame with what matplotlib itself saves of a fresh figure."""

import io
import re
from xml.etree import ElementTree

import matplotlib

from pcalab.plots.picture import DPI


def saved_as_svg(figure):
    file = io.StringIO()
    with matplotlib.rc_context({"svg.fonttype": "none", "svg.hashsalt": "pcalab", "image.composite_image": False}):
        figure.savefig(file, format="svg", dpi=DPI)
    return file.getvalue().partition("</defs>")[2].rpartition("</svg>")[0]


def strokes(svg):
    """Return all that the SVG draws, in order: whether it is on an axis, its tag, its attributes and its text."""
    svg = re.sub(r'url\(#\w+\)|(?<=xlink:href=")#\w+', "id", svg)
    root = ElementTree.fromstring(f'<g xmlns:xlink="x">{svg}</g>')
    fixed = {f"#{each.get('id')}": each for each in root.iter("g")}

    def walk(element, is_on_an_axis):
        element = fixed.get(element.get("href"), element)
        if element.tag == "g":
            is_on_an_axis |= element.get("id", "").startswith("matplotlib.axis")
            for child in element:
                yield from walk(child, is_on_an_axis)
        elif element.tag != "defs":
            attributes = str(sorted(item for item in element.attrib.items() if item[0] != "id"))
            rounded = re.sub(r"-?\d+\.\d+", lambda number: f"{float(number[0]):z.1f}", attributes)
            yield is_on_an_axis, element.tag, rounded, "".join(element.itertext()).strip()

    return list(walk(root, False))


def in_panels(found):
    """Leave out ticks, texts and white grounds. A backdrop draws them for all panels first."""
    return [each for each in found if not each[0] and each[1] != "text" and "'fill: #ffffff'" not in each[2]]
