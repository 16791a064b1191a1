"""Two designs that are this project's, not the paper's. They keep the union decoder and need fewer tests."""

from .designs import Source, items, random_test
from .model import Design


def stratified_design(n: int, count: int, rng: Source, max_size: int | None = None) -> Design:
    """Each item draws its own order of the strata 0..count-1, one for each ordering, so it is early in some ordering.

    With max_size, each ordering is then dealt into the tests of one round of the partition design.
    """
    if count < 0:
        raise ValueError(f"the number of tests cannot be negative, but is {count}")
    if max_size is not None and max_size < 1:
        raise ValueError(f"G must be at least 1, not {max_size}")
    pool = items(n)
    strata = {item: random_test(range(count), rng) for item in pool}
    # The sort is stable, so shuffling first orders the items of one stratum at random.
    orders = [sorted(random_test(pool, rng), key=lambda item: strata[item][t]) for t in range(count)]
    if max_size is None:
        return tuple(map(tuple, orders))
    tests = []
    for order in orders:
        place = {item: index for index, item in enumerate(order)}
        tests += [tuple(sorted(piece, key=place.__getitem__)) for piece in partition_design(n, 1, rng, max_size)]
    return tuple(tests)


def partition_design(n: int, rounds: int, rng: Source, max_size: int) -> Design:
    """Each round shuffles all items and cuts them into tests of max_size, so no item is left out."""
    if rounds < 0 or max_size < 1:
        raise ValueError(f"a partition needs 0 or more rounds and G of at least 1, not {rounds} and {max_size}")
    shuffles = (random_test(items(n), rng) for _ in range(rounds))
    return tuple(order[start : start + max_size] for order in shuffles for start in range(0, n, max_size))
