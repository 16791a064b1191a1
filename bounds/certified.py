"""Decisions about real numbers that no rounding error can change: precision rises until an Arb ball decides."""

from collections.abc import Callable, Sequence
from fractions import Fraction
from functools import cached_property
from typing import TypeVar

from flint import arb, ctx, fmpq

from .parameters import Rational, exact

Answer = TypeVar("Answer")

PRECISIONS = [128 << doubling for doubling in range(9)]
SKETCH = 120  # the precision of a first try at a comparison, in which long sums are cut very short
SKETCH_ACCURACY = 8
DIGITS = 20


class Balls:
    """The arithmetic of the formulas, on Arb balls."""

    log = staticmethod(arb.log)
    exp = staticmethod(arb.exp)


BALLS = Balls()


def ball(value: Fraction | int) -> arb:
    """A ball around a rational, at the working precision."""
    return arb(fmpq(value.numerator, value.denominator))


def accuracy() -> int:
    """The bits that a result should have right, at the working precision."""
    return SKETCH_ACCURACY if ctx.prec == SKETCH else 2 * ctx.prec // 3


def negligible() -> arb:
    """The relative size at which the rest of a sum or product is bounded, rather than computed."""
    return arb(2) ** -accuracy()


def decide(attempt: Callable[[], Answer | None], precisions: Sequence[int] = PRECISIONS) -> Answer:
    """The first answer that is not None, as the working precision rises."""
    for bits in precisions:
        with ctx.workprec(bits):
            answer = attempt()
        if answer is not None:
            return answer
    raise ValueError(f"these parameters need more than the limit of {PRECISIONS[-1]:,} bits of precision")


def ceiling(value: Callable[[], arb]) -> int:
    """The least integer that is not below the value."""
    return int(decide(lambda: value().ceil().unique_fmpz()))


def least(enough: Callable[[int], bool], start: int) -> int:
    """The least count from 0 up that is enough, where more never hurts. The search begins at a guess, start."""
    stride = 1
    if enough(start):
        high = start
        while (low := max(high - stride, -1)) >= 0 and enough(low):
            high = low
            stride *= 4
    else:
        low = start
        while not enough(high := low + stride):
            low = high
            stride *= 4
    while high - low > 1:
        middle = (low + high) // 2
        if enough(middle):
            high = middle
        else:
            low = middle
    return high


class Probability:
    """A probability known to any precision, and as a fraction where that is affordable."""

    def __init__(self, enclose: Callable[[], arb], fraction: Callable[[], Fraction | None]) -> None:
        self._compute = enclose
        self._fraction = fraction
        self._balls: dict[int, arb] = {}

    def _enclose(self) -> arb:
        """A ball at the working precision, computed once."""
        if ctx.prec not in self._balls:
            self._balls[ctx.prec] = self._compute()
        return self._balls[ctx.prec]

    @classmethod
    def of(cls, value: Fraction) -> "Probability":
        """A probability that is already known exactly."""
        return cls(lambda: ball(value), lambda: value)

    @cached_property
    def exact(self) -> Fraction | None:
        """The value as a fraction, or None where that would be too long to compute."""
        return self._fraction()

    def at_most(self, delta: Rational) -> bool:
        """Whether the value is at most delta. A tie is settled in fractions."""
        limit = exact(delta, "delta")

        def attempt() -> bool | None:
            gap = ball(limit) - self._enclose()
            if gap >= 0:
                return True
            if gap < 0:
                return False
            if ctx.prec == SKETCH or self.exact is None:
                return None
            return self.exact <= limit

        return limit >= 1 or decide(attempt, [SKETCH, *PRECISIONS])

    @cached_property
    def enclosure(self) -> tuple[str, str]:
        """Two decimals that bracket the value and agree to about 20 digits, however small it is."""
        return decide(self._bracket)

    def __float__(self) -> float:
        return float(self.enclosure[1])

    def __repr__(self) -> str:
        return "Probability({} to {})".format(*self.enclosure)

    def _bracket(self) -> tuple[str, str] | None:
        value = self._enclose()
        if value.is_zero():
            return "0", "0"
        if not value > 0 or value.rel_accuracy_bits() < 3.4 * DIGITS:
            return None
        middle, radius, exponent = map(int, value.mid_rad_10exp(DIGITS))
        spare = max(len(str(middle + radius)) - DIGITS, 0)
        low = (middle - radius) // 10**spare
        high = -(-(middle + radius) // 10**spare)
        exponent += spare
        if len(str(high)) + exponent > 0:
            return _decimal(low, exponent), "1"
        return _decimal(low, exponent), _decimal(high, exponent)


def short_fraction(chance: Probability, digits: int) -> Fraction | None:
    """The value as a fraction, if its denominator has at most so many digits. A tiny value is not computed for this."""
    if chance.enclosure == ("0", "0"):
        return Fraction(0)
    if chance.at_most(Fraction(1, 10 ** (digits + 1))):
        return None
    if chance.exact is None or chance.exact.denominator >= 10**digits:
        return None
    return chance.exact


def _decimal(mantissa: int, exponent: int) -> str:
    """mantissa * 10**exponent, for a value in (0, 1]. The exponent may be past what `decimal` can hold."""
    digits = str(mantissa).rstrip("0")
    power = len(str(mantissa)) + exponent - 1
    if -6 <= power < 0:
        return "0." + "0" * (-power - 1) + digits
    leading = f"{digits[0]}.{digits[1:]}".rstrip(".")
    return f"{leading}e{power}" if power else leading
