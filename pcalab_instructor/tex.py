"""The formulas of one document, from TeX to MathML. Each is converted faithfully, or refused with its reason."""

import re
from collections.abc import Sequence
from dataclasses import dataclass

from math_core import LatexError, LatexToMathML

LONGEST = 5000  # characters. The converter recurses, and a far longer formula could overflow its stack.
# Jupyter accepts these spellings. The converter has the same thing under the second spelling.
SYNONYMS = {
    r"\\(?:re)?newcommand\*?\s*(\{\s*\\\w+\s*\}|\\\w+)": r"\\providecommand\1{}\\renewcommand\1",
    r"\\DeclareMathOperator(\*?)\s*\{(\\\w+)\}\s*(\{(?:[^{}]|\{[^{}]*\})*\})": r"\\def\2{\\operatorname\1\3}",
    r"\\require\{\w+\}": "",
    r"\\[mh]box\b": r"\\text",
    r"\\pmb\b": r"\\boldsymbol",
    r"\\hdots\b|\\dots[cbmio]\b": r"\\dots",
    r"\\substack\s*\{((?:[^{}]|\{[^{}]*\})*)\}": r"\\begin{subarray}{c}\1\\end{subarray}",
    r"\\(begin|end)\{smallmatrix\}": r"\\\1{matrix}",
    r"\\(?:tiny|(?:script|footnote|normal)size|small|large|Large|LARGE|[hH]uge)\b": "",  # A page has one size.
    r"(\\begin\{(?:aligned|gathered|array)\})\[[tbc]\]": r"\1",
    r"(?<!\\)(\\[%&#$_])(?= )": r"\1{}",  # In \text, the converter would drop the space after such a sign.
    r"\\newline\b|\\\\\[-?[\d.]+ ?[a-z]{2}\]": r"\\\\",  # The second form asks for a wider gap between two rows.
    r"\\(begin|end)\{split\}": r"\\\1{aligned}",
    r"\\begin\{eqnarray\*?\}": r"\\begin{darray}{rcl}",
    r"\\end\{eqnarray\*?\}": r"\\end{darray}",
    r"\\(?:begin|end)\{equation\*?\}": "",
}
# The converter would accept these, and show something other than what was meant.
REFUSED = {
    r"(?<!\\)%.*\Z": r"TeX drops all that follows a percent sign. Write \% in place of %.",
    r"\\(?:re)?newcommand[^\[\n]*\[\d\]\s*\[": r"\newcommand cannot have an optional argument. Define two commands.",
}
REMEDIES = {
    r"\ce": r"Write the substance with \mathrm, as in \mathrm{SO_4^{2-}}.",
    r"\ref": r"Write \eqref.",
    "_": r"Inside \text, write \_ in place of _.",
    "$": r"End the \text before the next symbol, and begin another \text after it.",
}
UNKNOWN_LABEL = "(??)"  # what the converter prints for one
ENVIRONMENT = re.compile(r"\\begin\{(\w+\*?)\}.*?\\end\{\1\}", re.S)
NUMBERED = re.compile(r"\\(begin|end)\{(align|gather|multline)\}")


@dataclass(frozen=True)
class Formula:
    tex: str
    is_display: bool


@dataclass(frozen=True)
class Refusal:
    reason: str


def for_the_converter(formula: Formula) -> str:
    """As in Jupyter, an equation is not numbered by itself. It has a number if it has a tag or a label."""
    tex = formula.tex
    for spelling, synonym in SYNONYMS.items():
        tex = re.sub(spelling, synonym, tex)
    if re.search(r"\\\\|\\tag\b|\\label\b", ENVIRONMENT.sub("", tex)):  # Only an environment has rows and numbers.
        name = "gather" if formula.is_display else "gathered"
        tex = f"\\begin{{{name}}}{tex}\n\\end{{{name}}}"
    return tex if r"\label" in tex else NUMBERED.sub(r"\\\1{\2*}", tex)


def new_converter() -> LatexToMathML:
    return LatexToMathML(global_group=True, fancy_error=False, allow_unreliable_rendering=True)


def refusal_of(formula: Formula, converter: LatexToMathML) -> Refusal | None:
    """Try one formula. The converter keeps the macros that it defines."""
    if len(formula.tex) > LONGEST:
        return Refusal(f"It has more than {LONGEST} characters. Split it into several formulas.")
    for pattern, reason in REFUSED.items():
        if re.search(pattern, formula.tex):
            return Refusal(reason)
    tex = for_the_converter(formula)
    try:
        converter.convert_with_global_state(tex, displaystyle=formula.is_display)
    except UnicodeError:
        return Refusal("It holds a damaged character.")
    except LatexError as error:
        position, _, reason = str(error).partition(": ")
        found = re.match(r"\\[a-zA-Z]+|.", tex[int(position) :]) if position.isdigit() else None
        command = found[0] if found else ""
        if command not in reason:
            reason += f' It stops at "{command}".'
        return Refusal(f"{reason} {REMEDIES.get(command, '')}".strip())
    return None


def as_mathml(formulas: Sequence[Formula]) -> list[str | Refusal]:
    """A macro holds in the formulas after it. A label holds in all of them."""
    converter = new_converter()
    refusals = [refusal_of(formula, converter) for formula in formulas]
    accepted = [formula for formula, refusal in zip(formulas, refusals, strict=True) if not refusal]
    try:
        converted = iter(new_converter().convert_all([(for_the_converter(each), each.is_display) for each in accepted]))
    except LatexError:  # A refused formula had defined a macro before it failed, and another formula uses that macro.
        return [refusal or Refusal("It cannot be converted until the others are corrected.") for refusal in refusals]
    results = [refusal or next(converted) for refusal in refusals]
    no_label = Refusal(r"No equation has the \label that \eqref names.")
    return [no_label if isinstance(each, str) and UNKNOWN_LABEL in each else each for each in results]
