"""Implementations with one realistic fault each. ZOO maps a description to the operation and its faulty function."""

import math
import statistics
from functools import cmp_to_key
from random import Random
from types import SimpleNamespace
from unittest.mock import patch

import numpy as np

from cascadegt.verify.oracle import answers

ZOO = {}


def faulty(op, description):
    return lambda function: ZOO.setdefault(description, (op, function))


def implementation(description):
    op, function = ZOO[description]
    return op, SimpleNamespace(**{op: function})


def first(test, bad):
    return next((item for item in test if item in bad), 0)


def scanning(description, scan):
    faulty("outcomes", description)(lambda n, tests, defectives: [scan(test, set(defectives)) for test in tests])


scanning("returns the last defective", lambda test, bad: first(test[::-1], bad))
scanning("returns the smallest defective", lambda test, bad: first(sorted(test), bad))
scanning("argmax of an all-false mask", lambda test, bad: first(test, bad) or (test[0] if test else 0))
scanning("a 64-bit mask of defectives", lambda test, bad: next((i for i in test if i % 64 in {b % 64 for b in bad}), 0))
scanning("items kept in 16 bits", lambda test, bad: first(test, bad) % 2**16)
scanning(
    "drops the tail after the last block of 32", lambda test, bad: first(test[: len(test) // 32 * 32 or None], bad)
)
scanning("a 16-bit position", lambda test, bad: first(test[: 2**16], bad))
scanning("outcomes as floats", lambda test, bad: float(first(test, bad)))
scanning("false for a negative test", lambda test, bad: first(test, bad) or False)
faulty("outcomes", "a grid of at most 65,535 tests")(
    lambda n, tests, defectives: answers.outcomes(n, tests[:65_535], defectives) + [0] * (len(tests) - 65_535)
)
faulty("decode", "keeps 0 in the union")(lambda n, tests, outcomes: sorted(set(outcomes)))
faulty("decode", "keeps repeats")(lambda n, tests, outcomes: sorted(filter(None, outcomes)))
faulty("decode", "sorts items as text")(lambda n, tests, outcomes: sorted(set(outcomes) - {0}, key=str))


def counting(description, change):
    faulty("count_satisfying", description)(lambda **request: change(int(answers.count_satisfying(**request))))


counting("a 64-bit count", lambda count: str(count % 2**64))
counting("a count in floats", lambda count: str(int(float(min(count, 10**308)))))
counting("a count as a JSON number", lambda count: count)
counting("never says 0", lambda count: str(count or 1))


@faulty("count_satisfying", "a negative test clears nothing")
def _(n, k, tests, outcomes):
    return answers.count_satisfying(
        n, k, [test if y else [] for test, y in zip(tests, outcomes, strict=True)], outcomes
    )


@faulty("map_decode", "tops up with cleared items")
def _(n, k, tests, outcomes):
    found = set(outcomes) - {0}
    return sorted([*found, *[item for item in range(1, n + 1) if item not in found][: k - len(found)]])


faulty("map_decode", "returns only the found items")(lambda n, k, tests, outcomes: sorted(set(outcomes) - {0}))


def estimating(description, centre, total=sum, deal=False):
    @faulty("estimate_k", description)
    def _(n, positions, blocks):
        size = len(positions) // blocks
        cut = [positions[b::blocks] if deal else positions[b * size : (b + 1) * size] for b in range(blocks)]
        return (n + 1) / centre([total(block) / size for block in cut]) - 1


estimating("the upper middle value as the median", statistics.median_high)
estimating("the mean of the means", statistics.mean)
estimating("blocks dealt in turn", statistics.median, deal=True)
estimating("a 32-bit sum of positions", statistics.median, lambda block: sum(block) % 2**32)
estimating("means in 32-bit floats", lambda means: float(np.float32(statistics.median(means))))


def budgeting(description, rounded=math.ceil, log=math.log, load=lambda k, G, n: k * G / n):
    @faulty("budget", description)
    def _(k, delta, alpha=None, n=None, max_size=None):
        delta = float(delta)
        tests = 2 * k * log(1 / float(alpha)) + log(1 / delta) / float(alpha) if alpha else k * log(k / delta)
        return rounded(tests / (1 - math.exp(-load(k, max_size, n))) if max_size else tests)


budgeting("rounds to nearest", rounded=round)
budgeting("logarithms to base 2", log=math.log2)
budgeting("kG in 32 bits", load=lambda k, G, n: (k * G % 2**32 or 1) / n)
budgeting("a 32-bit budget", rounded=lambda tests: math.ceil(tests) % 2**32)
faulty("estimator_budget", "γ = ε/2")(
    lambda epsilon, delta: {
        **answers.estimator_budget(epsilon, delta),
        "block_size": math.ceil(16 / float(epsilon) ** 2),
    }
)
faulty("stages", "Theorem 7 left as printed")(lambda **request: answers.stages(**request | {"as_printed": True}))
faulty("stage_size", "every stage takes its cap")(
    lambda **request: answers.stage_size(**request | {"pool": request["n"], "left": request["k"]})
)


def drawing(description, draw):
    @faulty("design", description)
    def _(n, count, size, seed):
        rng = Random(seed)
        return [draw(n, size, rng) for _ in range(count)]


def shuffling(description, pick):
    def draw(n, size, rng):
        moved = {}
        for place in range(size):
            other = pick(place, n, rng)
            moved[place], moved[other] = moved.get(other, other), moved.get(place, place)
        return [moved[place] + 1 for place in range(size)]

    drawing(description, draw)


def right(n, size, rng):
    return rng.sample(range(1, n + 1), size)


shuffling("swaps with any place", lambda place, n, rng: rng.randrange(n))
shuffling("Sattolo's shuffle", lambda place, n, rng: rng.randrange(min(place + 1, n - 1), n))
shuffling("never picks the last item", lambda place, n, rng: rng.randrange(place, max(place + 1, n - 1)))
shuffling("a random byte modulo n", lambda place, n, rng: place + rng.getrandbits(8 if n <= 256 else 64) % (n - place))
shuffling(
    "16 random bits modulo n", lambda place, n, rng: place + rng.getrandbits(16 if n <= 2**16 else 64) % (n - place)
)
shuffling("rand() stops at 32,767", lambda place, n, rng: place + rng.getrandbits(15) % (n - place))
drawing(
    "sorts by a random comparison",
    lambda n, size, rng: sorted(range(1, n + 1), key=cmp_to_key(lambda a, b: rng.random() - 0.5))[:size],
)
drawing(
    "sorts by 8-bit random keys", lambda n, size, rng: sorted(range(1, n + 1), key=lambda _: rng.getrandbits(8))[:size]
)
drawing("bounded tests left sorted", lambda n, size, rng: (sorted if size < n else list)(right(n, size, rng)))
drawing("draws with replacement", lambda n, size, rng: rng.choices(range(1, n + 1), k=size))
faulty("design", "seeds again for each test")(lambda n, count, size, seed: [right(n, size, Random(seed))] * count)
faulty("design", "ignores its seed")(lambda n, count, size, seed: answers.design(n, count, size, 1))
faulty("design", "seeds from the system")(
    lambda n, count, size, seed: answers.design(n, count, size, Random().getrandbits(60))
)
faulty("design", "keeps 16 bits of its seed")(lambda n, count, size, seed: answers.design(n, count, size, seed % 2**16))


@faulty("design", "every second test is the last one reversed")
def _(n, count, size, seed):
    tests = answers.design(n, count, size, seed)
    return [tests[place - 1][::-1] if place % 2 else test for place, test in enumerate(tests)]


def staging(description, change):
    @faulty("next_stage", description)
    def _(**request):
        answer = answers.next_stage(**request)
        return change(answer, request) if request["history"] and answer.get("tests") else answer


def drawn_from(pool, answer, request):
    rng = Random(request["seed"])
    return {"tests": [rng.sample(pool, min(len(pool), request.get("max_size", len(pool)))) for _ in answer["tests"]]}


def unfound(request):
    return [item for item in range(1, request["n"] + 1) if item not in request["history"][0]["outcomes"]]


staging("found items stay in the pool", lambda answer, r: drawn_from(range(1, r["n"] + 1), answer, r))
staging(
    "cleared items stay in the repaired pool",
    lambda answer, r: drawn_from(unfound(r), answer, r) if "max_size" in r and "as_printed" not in r else answer,
)
staging("stops after one stage", lambda answer, r: {"found": sorted(set(r["history"][0]["outcomes"]) - {0})})
staging("a second stage one test short", lambda answer, r: {"tests": answer["tests"][1:]})
staging("a second stage that is not shuffled", lambda answer, r: {"tests": list(map(sorted, answer["tests"]))})
faulty("design", "takes seed 0 for no seed")(
    lambda n, count, size, seed: answers.design(n, count, size, seed or Random().getrandbits(60))
)
faulty("next_stage", "stages ignore the seed")(lambda **request: answers.next_stage(**request | {"seed": 1}))


@faulty("next_stage", "short tests never hold the pool's last item")
def _(**request):
    def draw(pool, rng, size):
        return rng.sample(pool[:-1], size) if size and size < len(pool) else rng.sample(pool, len(pool))

    with patch("cascadegt.reference.adaptive.random_test", draw):
        return answers.next_stage(**request)


@faulty("stages", "a repaired third stage keeps only the last share")
def _(**request):
    sizes = answers.stages(**request)
    if request["stages"] == 3 and "max_size" in request:
        k, cap = request["k"], (request["k"] + request["n"] / request["max_size"]) / math.log(request["k"])
        sizes[2] = math.ceil((cap + 1) * math.log(3 * min(k, cap) / float(request["delta"])))
    return sizes
