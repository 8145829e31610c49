"""Markdown as HTML in which the writer's own tags, links and pictures stay text."""

import contextlib
import html
import re
from typing import Any

import mistune
from latex2mathml.converter import convert
from markupsafe import Markup


def formula(_: Any, latex: str) -> str:
    with contextlib.suppress(Exception):  # The converter has no one kind of error.
        mathml = convert(latex)
        if "<" not in latex and not re.search(r"href|style=|src=", mathml):
            return mathml
    return html.escape(f"${latex}$")


class Renderer(mistune.HTMLRenderer):
    def link(self, text: str, url: str, title: str | None = None) -> str:
        return f"{text} ({html.escape(url)})"

    def image(self, text: str, url: str, title: str | None = None) -> str:
        return f"[picture: {text}]"


def rendered(text: str) -> Markup:
    renderer = Renderer(escape=True)
    markdown = mistune.create_markdown(renderer=renderer, plugins=["table", "math"])
    renderer.register("inline_math", formula)
    renderer.register("block_math", formula)
    return Markup(markdown(text))
