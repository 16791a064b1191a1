"""The audit's whole processor time, against the part of it that Z3 spends solving, within one run on one core."""

import sys
import time
from collections import defaultdict
from collections.abc import Callable, Iterable
from typing import Any

import z3.z3
from timing import missed, report

from cascadegt.runtime.memory import collect_seldom
from cascadegt.runtime.workers import run_all

CALLS = {  # into Z3's library, by what they do
    "solving": ["Z3_solver_check_assumptions"],
    "setting up": ["Z3_mk_context_rc", "Z3_solver_from_string", "Z3_solver_dec_ref", "Z3_del_context"],
}
spent = dict.fromkeys(CALLS, 0.0)


def timed(call: Callable[..., Any], kind: str) -> Callable[..., Any]:
    def run(*args: Any) -> Any:
        start = time.process_time()
        answer = call(*args)
        spent[kind] += time.process_time() - start
        return answer

    return run


def claims() -> Iterable[Any]:
    """Every claim, loaded as the command loads them."""
    collect_seldom()
    from cascadegt.verify import catalogue

    return catalogue.CLAIMS.values()


def outside_z3() -> float:
    return time.process_time() - sum(spent.values())


def measure(imports: float) -> list[str]:
    """Print the figures, and return the targets that were missed. This runs in a worker, as the audit's claims do."""
    for kind, names in CALLS.items():
        for name in names:
            setattr(z3.z3, name, timed(getattr(z3.z3, name), kind))
    begun = time.process_time()
    besides = defaultdict(float, imports=imports)
    for claim in claims():
        start = outside_z3()
        verdicts = {claim.check(False, part).verdict for part in range(claim.parts)}
        if verdicts != {claim.expected}:
            raise RuntimeError(f"{claim.id} did not end as the project asserts")
        name = "steps" if hasattr(claim, "moves") else claim.id.split(".")[0]
        besides[name] += outside_z3() - start
    whole = imports + time.process_time() - begun
    for kind, seconds in spent.items():
        report(f"Z3's {kind}", seconds, "s")
    for name, seconds in sorted(besides.items(), key=lambda pair: -pair[1])[:8]:
        report(f"  besides that: {name}", seconds, "s")
    report("the whole audit", whole, "s")
    report("the whole audit, against Z3's solving and setting up", whole / sum(spent.values()), "x")
    report("the whole audit, against Z3's solving", whole / spent["solving"], "x", most=2)
    return missed


if __name__ == "__main__":
    claims()
    (misses,) = run_all(measure, [time.process_time()])
    sys.exit(bool(misses))
