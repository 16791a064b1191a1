"""Theorem 8: what the outcomes leave open, and the best that any decoder can do."""

from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from fractions import Fraction
from itertools import combinations
from math import comb, lcm

from .designs import check_sizes, items
from .model import Design, Item, Outcome, cleared, decode, outcomes, position

Prior = Mapping[frozenset[Item], Fraction]
"""The probability of each defective set. Where a function is given none, all sets of size k are equally likely."""


def masked(n: int, design: Design, results: Sequence[Outcome]) -> frozenset[Item]:
    """The unresolved items: in each test that holds them, they come after the outcome."""
    seen = (test[: position(test, result)] for test, result in zip(design, results, strict=True))
    return frozenset(items(n)).difference(*seen)


def candidates(n: int, k: int) -> Iterator[frozenset[Item]]:
    """Every set of k items."""
    check_sizes(n, k)
    return map(frozenset, combinations(items(n), k))


def satisfying_sets(n: int, k: int, design: Design, results: Sequence[Outcome]) -> list[frozenset[Item]]:
    """By definition: the sets of k items that would have given these outcomes."""
    seen = tuple(results)
    return [chosen for chosen in candidates(n, k) if outcomes(design, chosen) == seen]


def count_satisfying(n: int, k: int, design: Design, results: Sequence[Outcome]) -> int:
    """In closed form: a satisfying set is the found items, topped up to k with masked ones."""
    check_sizes(n, k)
    found = decode(results)
    good = cleared(design, results)
    for item in found | good:
        if not 1 <= item <= n:
            raise ValueError(f"the tests must hold only the items 1 to {n}")
    if found & good or len(found) > k:
        return 0
    return comb(n - len(found) - len(good), k - len(found))


def posterior(n: int, k: int, design: Design, results: Sequence[Outcome], prior: Prior | None = None) -> Prior:
    """Bayes' rule: the probability of each set that remains possible."""
    weights = _weights(n, k, prior)
    fits = [chosen for chosen in weights if outcomes(design, chosen) == tuple(results)]
    if not fits:
        raise ValueError(f"no possible set of {k} defectives gives these outcomes")
    total = sum(weights[chosen] for chosen in fits)
    return {chosen: Fraction(weights[chosen], total) for chosen in fits}


def map_decode(
    n: int, k: int, design: Design, results: Sequence[Outcome], prior: Prior | None = None
) -> frozenset[Item]:
    """A most probable set. Under the uniform prior every satisfying set is one, so none need be listed."""
    if prior is not None:
        belief = posterior(n, k, design, results, prior)
        return max(belief, key=belief.__getitem__)
    if count_satisfying(n, k, design, results) == 0:
        raise ValueError(f"no possible set of {k} defectives gives these outcomes")
    found = decode(results)
    return found.union(sorted(masked(n, design, results))[: k - len(found)])


def map_error(n: int, k: int, design: Design, prior: Prior | None = None) -> Fraction:
    """The error of the MAP decoder: of the sets that share their outcomes, it gets only the likeliest right."""
    weights = _weights(n, k, prior)
    likeliest: dict[tuple[Outcome, ...], int] = defaultdict(int)
    for chosen, weight in weights.items():
        results = outcomes(design, chosen)
        likeliest[results] = max(likeliest[results], weight)
    return 1 - Fraction(sum(likeliest.values()), sum(weights.values()))


def _weights(n: int, k: int, prior: Prior | None) -> dict[frozenset[Item], int]:
    """The possible sets, with whole numbers in proportion to their probabilities. The prior must be a distribution."""
    if prior is None:
        return dict.fromkeys(candidates(n, k), 1)
    exact = {chosen: p if isinstance(p, Fraction) else Fraction(str(p)) for chosen, p in prior.items()}
    scale = lcm(*[p.denominator for p in exact.values()])
    # A Fraction may hold NumPy's integers, which would overflow.
    weights = {chosen: int(p.numerator) * scale // int(p.denominator) for chosen, p in exact.items()}
    if sum(weights.values()) != scale or min(weights.values()) < 0:
        raise ValueError("the prior's probabilities must be non-negative and sum to 1")
    pool = items(n)
    if set(map(len, weights)) != {k} or not all(item in pool for item in set().union(*weights)):
        raise ValueError(f"every set of the prior must hold {k} of the items 1 to {n}")
    return {chosen: weight for chosen, weight in weights.items() if weight}
