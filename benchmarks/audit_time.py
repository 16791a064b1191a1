"""The processor time of `cgt audit`, on all cores and from start to exit, against what Z3 spends solving in it."""

import json
import multiprocessing
import resource
import subprocess
import sys
import time
from collections.abc import Callable
from typing import Any, NamedTuple

from timing import missed, report

RUNS = 5
CALLS = [  # into Z3's library: to solve, and to set up
    ["Z3_solver_check_assumptions"],
    ["Z3_mk_context_rc", "Z3_solver_from_string", "Z3_solver_dec_ref", "Z3_del_context"],
]


class Times(NamedTuple):
    whole: float
    solving: float
    setting_up: float

    @property
    def ratio(self) -> float:
        return self.whole / self.solving


def timed(call: Callable[..., Any], total: Any) -> Callable[..., Any]:
    def run(*args: Any) -> Any:
        start = time.thread_time()
        answer = call(*args)
        seconds = time.thread_time() - start
        with total:
            total.value += seconds
        return answer

    return run


def timed_audit() -> None:
    """Be the command, and then print Z3's totals. The workers are forked, so they share the clocks."""
    import z3.z3

    from cascadegt.cli.main import main

    multiprocessing.set_start_method("fork")
    totals = [multiprocessing.Value("d") for _ in CALLS]
    for names, total in zip(CALLS, totals, strict=True):
        for name in names:
            call = timed(getattr(z3, name), total)
            setattr(z3, name, call)
            setattr(z3.z3, name, call)
    try:
        main()
    finally:
        print([total.value for total in totals])


def children_time() -> float:
    usage = resource.getrusage(resource.RUSAGE_CHILDREN)
    return usage.ru_utime + usage.ru_stime


def measure() -> Times:
    """One run, which must end as the project asserts."""
    start = children_time()
    done = subprocess.run([sys.executable, __file__, "audit"], stdout=subprocess.PIPE, text=True, check=True)
    return Times(children_time() - start, *json.loads(done.stdout.splitlines()[-1]))


def main() -> None:
    runs = sorted((measure() for _ in range(RUNS)), key=lambda run: run.ratio)
    middle = runs[RUNS // 2]
    print(f"The ratios of {RUNS} runs:", *(f"{run.ratio:.3f}" for run in runs), "\nThe middle run:")
    report("Z3's solving", middle.solving, "s")
    report("Z3's setting up", middle.setting_up, "s")
    report("all else", middle.whole - middle.solving - middle.setting_up, "s")
    report("the whole audit", middle.whole, "s")
    report("the whole audit, against Z3's solving", middle.ratio, "x", most=2)
    sys.exit(bool(missed))


if __name__ == "__main__":
    if sys.argv[1:] == ["audit"]:
        timed_audit()
    else:
        main()
