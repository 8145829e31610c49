"""Markdown and TeX as HTML that needs no script, in the two steps that Jupyter takes.

First the Markdown is parsed, with the formulas lifted out so that the parser cannot change them. Then the formulas
are found in the text of the HTML, and typeset. The second step alone serves for HTML and TeX that code has displayed.
"""

import hashlib
import html
import re
import warnings
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import Any

from bs4 import BeautifulSoup, NavigableString, Tag
from markdown_it import MarkdownIt
from markupsafe import Markup
from mdit_py_plugins.gfm_autolink import gfm_autolink_plugin
from mdit_py_plugins.tasklists import tasklists_plugin

from pcalab_instructor.tex import Formula, Refusal, as_mathml

NO_BLANK_LINE = r"(?!\n\s*\n)"
FORMULA = rf"""
    \$\$ (?P<display> (?:\\.|[^\\`])+? ) \$\$
  | \$ (?P<inline> (?:{NO_BLANK_LINE}(?:\\.|[^\\$`]))+ ) \$
  | (?P<environment> \\begin\{{(?P<name>[a-zA-Z]+\*?)\}} .*? (?:\\end\{{(?P=name)\}}|\Z) )
  | (?P<reference> \\(?:eq)?ref\{{[^{{}}]*\}} )
"""
IN_MARKDOWN = re.compile(
    rf"""
    (?P<code>
        ^[ >]* (?P<fence>`{{3,}}|~{{3,}}) [^`\n]*\n .*? (?:^[ >]*(?P=fence)|\Z)
      | (?<![`\\]) (?P<ticks>`+) (?!`) (?:{NO_BLANK_LINE}.)+? (?<!`) (?P=ticks) (?!`)
      | <!-- .*? -->
    )
  | (?P<dollar> \\\\?\$ )
  | \\\\\( (?P<round> .+? ) \\\\\)
  | \\\\\[ (?P<square> .+? ) \\\\\]
  | {FORMULA}
    """,
    re.S | re.M | re.X,
)
IN_HTML = re.compile(
    rf"(?P<dollar> \\\$ ) | \\\( (?P<round> .+? ) \\\) | \\\[ (?P<square> .+? ) \\\] | {FORMULA}", re.S | re.X
)
NOT_TYPESET = {"pre", "code", "script", "style", "textarea", "svg", "math"}
IGNORED_CLASSES = {"mathjax_ignore", "tex2jax_ignore"}


def parser_for_lessons() -> MarkdownIt:
    parser = MarkdownIt("commonmark").enable(["table", "strikethrough"]).use(gfm_autolink_plugin).use(tasklists_plugin)
    parser.validateLink = lambda url: True  # type: ignore[method-assign]  # A picture may be a data: address.
    return parser


def parser_for_answers() -> MarkdownIt:
    """HTML, links and pictures stay text, since a student may have typed them."""

    def picture(_: Any, tokens: Any, position: int, *rest: Any) -> str:
        return html.escape(f"[picture: {tokens[position].content}]")

    def link_end(_: Any, tokens: Any, position: int, *rest: Any) -> str:
        start = next(token for token in reversed(tokens[:position]) if token.type == "link_open")
        return html.escape(f" ({start.attrs['href']})")

    parser = MarkdownIt("commonmark", {"html": False}).enable("table").disable(["reference", "autolink"])
    parser.add_render_rule("image", picture)
    parser.add_render_rule("link_open", lambda *_: "")
    parser.add_render_rule("link_close", link_end)
    return parser


FOR_LESSONS, FOR_ANSWERS = parser_for_lessons(), parser_for_answers()


def parsed(text: str) -> BeautifulSoup:
    with warnings.catch_warnings(action="ignore"):  # about a text that looks like a file's name, or like XML
        return BeautifulSoup(text, "html.parser")


def as_in_html(found: re.Match[str]) -> str:
    """Return a formula of the Markdown as it is written in the text of HTML."""
    tex = found[0]
    if found["dollar"]:
        return r"\$"
    if found["round"] or found["square"]:
        tex = tex[1:-2] + tex[-1]  # Markdown doubles the backslash of each bracket.
    line_so_far = found.string[found.string.rfind("\n", 0, found.start()) + 1 : found.start()]
    if line_so_far.lstrip().startswith(">"):
        tex = re.sub(r"\n[ >]*", "\n", tex)  # Each line of a quotation begins with its mark.
    return tex


def from_markdown(source: str, parser: MarkdownIt = FOR_LESSONS, *, is_one_line: bool = False) -> BeautifulSoup:
    """Return the HTML, in which each formula is still TeX."""
    key = hashlib.sha256(source.encode(errors="replace")).hexdigest()[:16]  # No text holds its own checksum.
    lifted: list[str] = []

    def lift(found: re.Match[str]) -> str:
        if found["code"]:
            return found[0]
        lifted.append(as_in_html(found))
        return f"tex{key}n{len(lifted) - 1}end"

    render = parser.renderInline if is_one_line else parser.render
    text = render(IN_MARKDOWN.sub(lift, source))
    return parsed(re.sub(rf"tex{key}n(\d+)end", lambda found: html.escape(lifted[int(found[1])]), text))


@dataclass(frozen=True)
class Written:
    """A formula in its place. Until it is typeset, that place holds the characters that were typed."""

    part: int
    place: NavigableString
    formula: Formula


def formula_of(found: re.Match[str]) -> Formula:
    if display := found["display"] or found["square"] or found["environment"]:
        return Formula(display, True)
    return Formula(found["inline"] or found["round"] or found["reference"], False)


def is_ignored(tag: Tag) -> bool:
    return tag.name in NOT_TYPESET or not IGNORED_CLASSES.isdisjoint(tag.get_attribute_list("class"))


def formulas_in(part: Tag, number: int) -> Iterator[Written]:
    """Give each formula a text node of its own."""
    texts = [each for each in part.descendants if type(each) is NavigableString and IN_HTML.search(each)]
    for text in (text for text in texts if not any(map(is_ignored, text.parents))):
        end = 0
        for found in IN_HTML.finditer(text):
            place = NavigableString("$" if found["dollar"] else found[0])
            text.insert_before(text[end : found.start()], place)
            end = found.end()
            if not found["dollar"]:
                yield Written(number, place, formula_of(found))
        text.replace_with(text[end:])


def typeset(parts: Sequence[Tag], *, links: bool = True) -> list[tuple[Written, Refusal]]:
    """Typeset the formulas in these parts of one document. Return those that are refused, which stay as typed."""
    written = [each for number, part in enumerate(parts) for each in formulas_in(part, number)]
    refused = []
    for each, result in zip(written, as_mathml([each.formula for each in written]), strict=True):
        if isinstance(result, Refusal):
            refused.append((each, result))
            continue
        math = parsed(result)
        for link in [] if links else math.select("a"):
            link.unwrap()
        each.place.replace_with(math)
    return refused


def rendered_safely(source: str, *, is_one_line: bool = False) -> Markup:
    """Return a text that anyone may have typed as HTML. This never fails, and adds no link, picture or script."""
    soup = from_markdown(source, FOR_ANSWERS, is_one_line=is_one_line)
    typeset([soup], links=False)
    return Markup(str(soup))
