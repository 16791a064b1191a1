"""The collector's tail where inclusion-exclusion would cancel too much: subset recovery, or too few tests, at large k.

The wait W until fewer than s of k defectives are missing is a sum of geometric waits, with generating function
F(z) = prod(j / (j + u) for j in s..k), where u = k(1 - z) / (pz). On a circle |z| = R the coefficient of z**T in
F(z) / (z - 1) is P(W > T) if R > 1, and -P(W <= T) if R < 1. The trapezoid rule gets it with two certified errors:

- aliasing, from the coefficients T + N, T - N, ..., which Chernoff's bound limits on two nearby circles;
- truncation, since the integrand's modulus falls all the way from z = R to z = -R.

The circle is chosen by rough arithmetic. A poor choice can widen the ball, but cannot make it wrong.
"""

from collections.abc import Callable

from flint import acb, arb, ctx


def tail_by_contour(k: int, tests: int, missed: int, p: arb) -> arb:
    """P(W > tests): at least `missed` of k defectives stay unseen, where a test is positive with probability p."""
    scale = arb(k + 1).lgamma() - arb(missed).lgamma()

    def exponent(x: acb) -> acb:
        """log(F(z) / z**T) at z = e**x."""
        u = k * (-x).expm1() / p
        return scale + (missed + u).lgamma() - (k + 1 + u).lgamma() - tests * x

    pole = -(-p * missed / k).log1p()
    centre, gap = _circle(lambda x: exponent(acb(x)).real - x / 2, pole)
    if not centre + gap < pole:
        return arb(0.5, 0.5)
    bits = 2 * ctx.prec // 3
    chernoff = exponent(acb(centre)).real.exp()
    if centre < 0 and chernoff < arb(2) ** -bits:
        return arb(1).union(1 - chernoff)
    points = 2 * int(float(bits / gap / 2)) + 1
    decay = (-gap * points).exp()
    aliasing = sum((exponent(acb(centre + side)).real.exp() for side in (gap, -gap)), arb(0)) * decay / (1 - decay)

    total, rest = arb(0), arb(0)
    for step in range(points // 2 + 1):
        x = acb(centre, 2 * arb.pi() * step / points)
        value = exponent(x).exp() / x.expm1()
        if not abs(value) > abs(total) / points * arb(2) ** -bits and step:
            rest = abs(value)
            break
        total += value.real * (2 if step else 1)
    coefficient = total / points + arb(0, 1) * (aliasing + rest)
    return coefficient if centre > 0 else 1 + coefficient


def _circle(height: Callable[[arb], arb], pole: arb) -> tuple[arb, arb]:
    """log R near the saddle of the convex height, and a gap no larger than |log R| over which it barely rises."""

    def point(depth: float) -> arb:
        return (pole * (1 - arb(2) ** depth)).mid()

    low, high = -60.0, 6 - float(pole.log() / arb(2).log())
    for _ in range(70):
        left, right = (2 * low + high) / 3, (low + 2 * high) / 3
        low, high = (low, right) if height(point(left)).mid() < height(point(right)).mid() else (left, high)
    saddle = point(low)
    gap = ((pole - saddle) / 4).min(arb(1)).mid()
    while (height(saddle + gap) + height(saddle - gap) - 2 * height(saddle)).mid() > 4:
        gap /= 2
    if abs(saddle) > gap:
        return saddle, gap
    return (gap if saddle > 0 else -gap), gap
