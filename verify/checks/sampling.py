"""Simulation for the audit and the figures, which need very many trials of small schemes.

The trials of a batch run side by side, and each draws only until it is settled. Like `fast.simulate`, this assumes
none of the laws that it is compared with. It stands apart because a seed's counts there stay as they are.
"""

from collections import Counter
from collections.abc import Sequence
from fractions import Fraction
from functools import singledispatch
from itertools import pairwise

import numpy as np
from numpy.random import Generator, default_rng

from ... import bounds, fast
from ...bounds.ours import round_tests
from ...bounds.parameters import exact
from ...fast import trials
from ...fast.arrays import Items
from ...fast.schemes import Scheme
from ...reference import StageSize

BATCH = 2**22  # random numbers that a batch would take, if no trial ended early


def tally(scheme: Scheme, count: int, seed: int) -> fast.Tally:
    """Run so many trials."""
    rng = default_rng(seed)
    batch = max(1, BATCH // scheme.work)
    return fast.Tally(count, sum(_failures(scheme, min(batch, count - done), rng) for done in range(0, count, batch)))


@singledispatch
def _failures(scheme: Scheme, count: int, rng: Generator) -> int:
    return scheme.failures(count, rng)


@_failures.register
def _one_stage(scheme: fast.OneStage, count: int, rng: Generator) -> int:
    needed = scheme.k - int(exact(scheme.alpha or 0, "alpha") * scheme.k)
    if scheme.design == "random":
        found = random_found(scheme.n, scheme.k, scheme.tests, scheme.max_size, needed, count, rng)
    elif scheme.design == "stratified" and scheme.max_size is None:
        found = stratified_found(scheme.k, scheme.tests, count, rng)
    elif scheme.design == "partition" and scheme.max_size is not None:
        rounds = scheme.tests // round_tests(scheme.n, scheme.max_size)
        found = partition_found(scheme.n, scheme.k, rounds, scheme.max_size, count, rng)
    else:
        return scheme.failures(count, rng)
    return int((found < needed).sum())


def random_found(n: int, k: int, tests: int, size: int | None, enough: int, count: int, rng: Generator) -> Items:
    """For each trial, how many defectives random tests find. A trial may stop once that is enough."""
    seen = np.zeros((count, k + 1), bool)  # the last column stands for a negative test
    going = np.arange(count)
    for done in range(0, tests, k):
        winners = _outcomes(n, k, len(going) * min(k, tests - done), size, rng)
        seen[going[:, None], winners.reshape(len(going), -1)] = True
        going = going[seen[going, :k].sum(axis=1) < enough]
        if not len(going):
            break
    return np.asarray(seen[:, :k].sum(axis=1))


def _outcomes(n: int, k: int, tests: int, size: int | None, rng: Generator) -> Items:
    """For each random test, the defective (from 0) that it shows; k if it shows none.

    Each defective draws a key. Its last bits name the defective, so the least key tells which one came first.
    """
    bits = k.bit_length()
    least = np.full(tests, 2**64 - 1, np.uint64)
    for defective in range(k):
        np.minimum(least, rng.bit_generator.random_raw(tests) << bits | defective, out=least)
    winners: Items = (least % 2**bits).astype(np.intp)
    if size is None:
        return winners
    good_before = trials.binomial(n - k, least / 2.0**64, rng)
    return np.where(good_before < size, winners, k)


def stratified_found(k: int, tests: int, count: int, rng: Generator) -> Items:
    """For each trial, how many defectives the stratified design finds.

    From the lowest stratum up, each defective draws the test in which it has that stratum. A trial is settled once
    every defective has come first in some test, or every test has its first.
    """
    least = np.full((count, tests), np.inf)
    seen = np.zeros((count, k), bool)
    going = np.arange(count)
    draws: list[Items] = []
    for stratum in range(tests):
        draws.append(rng.integers(tests - stratum, size=(len(going), k)))
        cells = going[:, None] * tests + _distinct(draws)
        keys = stratum + rng.random(cells.shape)
        np.minimum.at(least.ravel(), cells.ravel(), keys.ravel())
        seen[going] |= least.take(cells) == keys
        unsettled = ~seen[going].all(axis=1) & np.isinf(least[going]).any(axis=1)
        if not unsettled.any():
            break
        going = going[unsettled]
        draws = [draw[unsettled] for draw in draws]
    return np.asarray(seen.sum(axis=1))


def _distinct(draws: list[Items]) -> Items:
    """What the last draw stands for, where each draw counts only among what the earlier ones have left."""
    chosen = draws[-1].copy()
    for earlier in reversed(draws[:-1]):
        chosen += chosen >= earlier
    return chosen


def partition_found(n: int, k: int, rounds: int, size: int, count: int, rng: Generator) -> Items:
    """For each trial, how many defectives the partition design finds. A trial is settled once that is all of them."""
    seen = np.zeros((count, k), bool)
    going = np.arange(count)
    for _ in range(rounds):
        leads = trials.begins_run(trials.distinct_places(n, k, len(going), rng) // size)
        shared = ~leads.all(axis=1)  # only then does it matter which defective has which place
        leads[shared] = rng.permuted(leads[shared], axis=1)
        seen[going] |= leads
        going = going[~seen[going].all(axis=1)]
        if not len(going):
            break
    return np.asarray(seen.sum(axis=1))


@_failures.register
def _printed(scheme: fast.Printed, count: int, rng: Generator) -> int:
    if scheme.max_size is None and not scheme.drop_cleared:
        return _unfinished(scheme.n, scheme.k, scheme.sizes, count, rng)
    stages = len(scheme.sizes)

    def size(stage: int, pool: int, left: int) -> int:
        return scheme.sizes[stage - 1]

    return sum(_left(scheme, stages, size, scheme.drop_cleared, rng) > 0 for _ in range(count))


@_failures.register
def _repaired(scheme: fast.Repaired, count: int, rng: Generator) -> int:
    size = bounds.repaired_stage_size(scheme.k, scheme.delta, scheme.stages, n=scheme.n, max_size=scheme.max_size)
    return sum(_left(scheme, scheme.stages, size, True, rng) > 0 for _ in range(count))


def _unfinished(n: int, k: int, sizes: Sequence[int], count: int, rng: Generator) -> int:
    """How many trials miss a defective, in stages of tests that hold the whole pool."""
    going = Counter({k: count})  # the trials, by the defectives that they have left
    for tests in sizes:
        after: Counter[int] = Counter()
        for left, these in going.items():
            after.update((left - random_found(n, left, tests, None, left, these, rng)).tolist())
        del after[0]
        going = after
    return going.total()


def _left(
    scheme: fast.Printed | fast.Repaired, stages: int, size: StageSize, drop_cleared: bool, rng: Generator
) -> int:
    """The defectives that one run leaves. Each stage numbers its pool afresh, defectives first."""
    pool = scheme.n
    left = scheme.k
    for stage in range(1, stages + 1):
        if left == 0:
            break
        design = fast.random_design(pool, size(stage, pool, left), rng, scheme.max_size)
        found, resolved = _resolved(design, pool, left)
        pool -= resolved if drop_cleared else found
        left -= found
    return left


def _resolved(design: Items, pool: int, left: int) -> tuple[int, int]:
    """How many items these tests find, and how many they find or clear. Short tests are cheapest to read whole."""
    columns = design.T.copy()
    for earlier, later in pairwise(columns):
        later *= earlier > left  # all that follows a defective becomes 0
    reached = np.zeros(pool + 1, bool)
    reached[columns.astype(np.intp)] = True
    return int(np.count_nonzero(reached[1 : left + 1])), int(np.count_nonzero(reached[1:]))


@_failures.register
def _estimator(scheme: fast.Estimator, count: int, rng: Generator) -> int:
    """The estimate rests on the two middle blocks' sums alone, so it is worked out once for each total of them."""
    if scheme.n * scheme.block_size > 2**60:  # the sums could overflow
        return scheme.failures(count, rng)
    places = trials.first_positions(scheme.n, scheme.k, count * scheme.tests, rng)[1]
    sums = np.sort(places.reshape(count, scheme.blocks, -1).sum(axis=2), axis=1)
    totals = Counter((sums[:, scheme.blocks // 2] + sums[:, (scheme.blocks - 1) // 2]).tolist())
    margin = exact(scheme.epsilon, "epsilon") * scheme.k
    failures = 0
    for total, times in totals.items():
        estimate = (scheme.n + 1) / Fraction(total, 2 * scheme.block_size) - 1
        if abs(estimate - scheme.k) > margin:
            failures += times
    return failures
