"""Write a sum as a line that checks by hand: exactly after =, and to its last digit after ≈."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from decimal import Decimal, DecimalException, localcontext
from itertools import chain
from typing import Literal, NamedTuple

from pcalab.exercises.pencil.working.numbers import Number, Shown, round_to, text_of

MOST_EXTRA_DIGITS = 14


class Link(NamedTuple):
    """A number in a line that also stands in a table."""

    text: str
    id: str


class Operation(NamedTuple):
    sign: Literal["+", "−", "×", "÷", "²", "√", "minus"]
    parts: tuple[Term, ...]


Term = Operation | Number | int
Token = str | Link


@dataclass(frozen=True)
class Line:
    tokens: list[Token]
    sources: list[str]  # the ids of the numbers in it

    def __str__(self) -> str:
        return "".join(token if isinstance(token, str) else token.text for token in self.tokens)


def total(terms: Iterable[Term]) -> Operation:
    return Operation("+", tuple(terms))


def less(first: Term, *others: Term) -> Operation:
    return Operation("−", (first, *others))


def times(a: Term, b: Term) -> Operation:
    return Operation("×", (a, b))


def over(a: Term, b: Term) -> Operation:
    return Operation("÷", (a, b))


def square(a: Term) -> Operation:
    return Operation("²", (a,))


def root(a: Term) -> Operation:
    return Operation("√", (a,))


def signed(term: Term, sign: float) -> Term:
    return term if sign > 0 else Operation("minus", (term,))


def weighted_sum(values: Iterable[Number], weights: Iterable[Number]) -> Operation:
    return total(square(a) if a is b else times(a, b) for a, b in zip(values, weights, strict=True))


def length(values: Iterable[Number]) -> Operation:
    return root(total(map(square, values)))


def by_hand(term: Term, extra: int) -> Decimal:
    """Work the term out from the digits that are shown, as a reader would."""
    if not isinstance(term, Operation):
        return term.shown(extra).value if isinstance(term, Number) else Decimal(term)
    first, *others = [by_hand(part, extra) for part in term.parts]
    match term.sign:
        case "+":
            return first + sum(others)
        case "−":
            return first - sum(others)
        case "×":
            return first * others[0]
        case "÷":
            return first / others[0]
        case "²":
            return first * first
        case "√":
            return first.sqrt()
        case "minus":
            return -first


def spelled(term: Term, extra: int) -> list[Token]:
    if not isinstance(term, Operation):
        text = term.shown(extra).text if isinstance(term, Number) else str(term)
        return [Link(text, term.id) if isinstance(term, Number) and term.id else text]
    first, *others = term.parts
    match term.sign:
        case "+" | "−":
            tokens = spelled(first, extra)
            for part in others:
                tokens += [f" {term.sign} ", *enclosed(part, extra)]
            return tokens
        case "×" if all(isinstance(part, Number) and not part.shown(extra).value for part in term.parts):
            return spelled(first, extra)
        case "×" | "÷":
            right = enclosed(others[0], extra)
            between = "" if term.sign == "×" and right[0] == "(" else f" {term.sign} "
            return [*enclosed(first, extra), between, *right]
        case "²":
            return [*enclosed(first, extra), "²"]
        case "√":
            return ["√", *enclosed(first, extra)] if isinstance(first, Number) else ["√(", *spelled(first, extra), ")"]
        case "minus":
            return ["−", *enclosed(first, extra)]


def enclosed(term: Term, extra: int) -> list[Token]:
    """Put brackets round a sum or a negative number."""
    is_sum = isinstance(term, Operation) and term.sign in ("+", "−")
    is_negative = isinstance(term, Number) and term.shown(extra).value < 0
    return ["(", *spelled(term, extra), ")"] if is_sum or is_negative else spelled(term, extra)


def numbers_in(term: Term) -> Iterator[Number]:
    if isinstance(term, Number):
        yield term
    elif isinstance(term, Operation):
        for part in term.parts:
            yield from numbers_in(part)


def attempt(term: Term, extra: int) -> Decimal | None:
    try:
        return by_hand(term, extra)
    except DecimalException:  # Rounding has made a divisor zero, or put a negative number under a root.
        return None


def ending_for(term: Term, target: Shown) -> tuple[int, str] | None:
    """Return the fewest extra digits with which the term gives the target, and the line's ending."""
    for extra in range(MOST_EXTRA_DIGITS + 1):
        found = attempt(term, extra)
        if found == target.value:
            return extra, f" = {target.text}"
        if found is not None and round_to(found, target.unit) == target.value:
            return extra, f" ≈ {target.text}"
    return None


def digits_needed(term: Term, result: Number) -> tuple[int, str]:
    # One more digit settles a result that lies halfway between two roundings.
    found = ending_for(term, result.shown(0)) or ending_for(term, result.shown(1))
    # Otherwise the result is at the limit of the computer's own digits, so the line says what its numbers really give.
    return found or (MOST_EXTRA_DIGITS, f" ≈ {Number(float(by_hand(term, MOST_EXTRA_DIGITS))).text}")


def line_of(opening: str, term: Term, extra: int, ending: str) -> Line:
    return Line([opening, *spelled(term, extra), ending], [number.id for number in numbers_in(term) if number.id])


def equation(opening: str, term: Term, result: Number) -> Line:
    with localcontext(prec=60):
        return line_of(opening, term, *digits_needed(term, result))


def two_sides(sides: dict[str, Term], result: Number) -> Line:
    """Write sums that are equal, by their openings, to as many digits as they agree."""
    usual = result.shown(0)
    units = (usual.unit.scaleb(fewer) for fewer in range(1, 30))
    coarser = (
        Shown(text_of(round_to(usual.value, unit).normalize()), round_to(usual.value, unit), unit) for unit in units
    )
    targets = chain([usual, result.shown(1)], coarser)
    with localcontext(prec=60):
        for target in targets:
            endings = [ending for term in sides.values() if (ending := ending_for(term, target))]
            if len(endings) == len(sides):
                break
        return side_by_side(*(line_of(*side, *ending) for side, ending in zip(sides.items(), endings, strict=True)))


def side_by_side(left: Line, right: Line) -> Line:
    return Line([*left.tokens, ";  ", *right.tokens], left.sources + right.sources)
