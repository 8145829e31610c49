"""Write a sum as a line that checks by hand: exactly after =, and to its last digit after ≈."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from decimal import Decimal, DecimalException, localcontext
from typing import Literal, NamedTuple

from pcalab.exercises.pencil.working.numbers import Number, round_to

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


def digits_needed(term: Term, result: Number) -> tuple[int, str]:
    """Return the fewest extra digits with which the term gives its result, and the line's ending."""
    for result_digits in (0, 1):  # One more digit settles a result that lies halfway between two roundings.
        target = result.shown(result_digits)
        for extra in range(MOST_EXTRA_DIGITS + 1):
            found = attempt(term, extra)
            if found == target.value:
                return extra, f" = {target.text}"
            if found is not None and round_to(found, target.unit) == target.value:
                return extra, f" ≈ {target.text}"
    # The result is at the limit of the computer's own digits, so the line says what its numbers really give.
    return MOST_EXTRA_DIGITS, f" ≈ {Number(float(by_hand(term, MOST_EXTRA_DIGITS))).text}"


def equation(opening: str, term: Term, result: Number) -> Line:
    with localcontext(prec=60):
        extra, ending = digits_needed(term, result)
        tokens = [opening, *spelled(term, extra), ending]
    return Line(tokens, [number.id for number in numbers_in(term) if number.id])


def side_by_side(left: Line, right: Line) -> Line:
    return Line([*left.tokens, ";  ", *right.tokens], left.sources + right.sources)
