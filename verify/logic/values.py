"""The arithmetic by which terms are evaluated: on FLINT's fractions, and on Arb balls once exp or log has a part."""

from collections.abc import Callable, Collection
from dataclasses import dataclass
from fractions import Fraction
from typing import Any

from flint import arb, fmpq

WORK = 8_000  # the elements that one evaluation may visit, unless it is told otherwise


class TooLarge(Exception):
    """The term is too costly to evaluate at this point."""


class Undefined(Exception):
    """The term has no value at this point: it divides by 0, say."""


@dataclass(slots=True)
class Run:
    """One evaluation: the elements that it may still visit, and the truths that it could only guess."""

    work: int
    guesses: int = 0

    def visit(self, elements: Collection[Any]) -> Collection[Any]:
        """The elements, once they are paid for."""
        self.work -= len(elements)
        if self.work < 0:
            raise TooLarge
        return elements

    def sampled(self, truth: bool) -> bool:
        """The truth of "for all", where only some objects were tried."""
        if truth:
            self.guesses += 1
        return truth

    def compare(self, relation: Callable[[Any, Any], bool], left: Any, right: Any) -> bool:
        """Balls that overlap compare as equal, which is a guess."""
        if type(left) is not arb and type(right) is not arb:
            return relation(left, right)
        if arb(left).overlaps(arb(right)):
            self.guesses += 1
            return relation(0, 0)
        return relation(arb(left), arb(right))


def afford(elements: int) -> None:
    """Refuse to list a huge set."""
    if elements > WORK:
        raise TooLarge


def inward(value: Any) -> Any:
    """A real number as this module holds it."""
    return fmpq(value.numerator, value.denominator) if type(value) is Fraction else value


def outward(value: Any) -> Any:
    """A value as the rest of the package holds it."""
    return Fraction(int(value.p), int(value.q)) if type(value) is fmpq else value


def exp(value: Any) -> Any:
    """e ** value."""
    return 1 if value == 0 else arb(value).exp()


def log(value: Any) -> Any:
    """The natural logarithm."""
    if not value > 0:
        raise Undefined
    return 0 if value == 1 else arb(value).log()


def floor(value: Any) -> int:
    """The floor, where the ball settles it."""
    settled = value.floor().unique_fmpz() if type(value) is arb else fmpq(value).floor()
    if settled is None:
        raise Undefined
    return int(settled)


def divide(top: Any, bottom: Any) -> Any:
    """The quotient, where the divisor is surely not 0."""
    if not (bottom > 0 or bottom < 0):
        raise Undefined
    return fmpq(top) / bottom if isinstance(top, int) else top / bottom


def power(base: Any, exponent: int) -> Any:
    """A whole power, of either sign."""
    return base**exponent if exponent >= 0 else divide(1, base**-exponent)


def mean(numbers: list[Any]) -> Any:
    """The mean of one number or more."""
    return divide(sum(numbers), len(numbers))


def median(numbers: list[Any]) -> Any:
    """Of an even count, the mean of the middle two. Balls cannot be sorted, so they have none."""
    if arb in map(type, numbers):
        raise Undefined
    ranked = sorted(numbers)
    return divide(ranked[len(ranked) // 2] + ranked[(len(ranked) - 1) // 2], 2)
