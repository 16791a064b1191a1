"""The audit's whole processor time, against the part of it that Z3 spends solving, within one run on one core."""

import sys
import time
from collections import defaultdict
from collections.abc import Iterable
from typing import Any

import z3
from timing import missed, report

from cascadegt.runtime.memory import collect_seldom
from cascadegt.runtime.workers import run_all

solving: list[float] = []  # the seconds of each call
untimed_check = z3.Solver.check


def timed_check(solver: Any, *assumptions: Any) -> Any:
    start = time.process_time()
    answer = untimed_check(solver, *assumptions)
    solving.append(time.process_time() - start)
    return answer


def claims() -> Iterable[Any]:
    """Every claim, loaded as the command loads them."""
    collect_seldom()
    from cascadegt.verify import catalogue

    return catalogue.CLAIMS.values()


def measure(imports: float) -> list[str]:
    """Print the figures, and return the targets that were missed. This runs in a worker, as the audit's claims do."""
    z3.Solver.check = timed_check
    begun = time.process_time()
    besides = defaultdict(float, imports=imports)
    for claim in claims():
        start = time.process_time()
        earlier = len(solving)
        verdicts = {claim.check(False, part).verdict for part in range(claim.parts)}
        if verdicts != {claim.expected}:
            raise RuntimeError(f"{claim.id} did not end as the project asserts")
        name = "steps" if hasattr(claim, "moves") else claim.id.split(".")[0]
        besides[name] += time.process_time() - start - sum(solving[earlier:])
    whole = imports + time.process_time() - begun
    report("Z3's solving", sum(solving), "s")
    for name, seconds in sorted(besides.items(), key=lambda pair: -pair[1])[:8]:
        report(f"  besides that: {name}", seconds, "s")
    report("the whole audit", whole, "s")
    report("the whole audit, against Z3's solving", whole / sum(solving), "x", most=2)
    return missed


if __name__ == "__main__":
    claims()
    (misses,) = run_all(measure, [time.process_time()])
    sys.exit(bool(misses))
