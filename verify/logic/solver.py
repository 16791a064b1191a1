"""Asking Z3 whether a query is unsatisfiable."""

from typing import Any

import z3

RESOURCE_LIMIT = 400_000  # in Z3's own units of work, so that a busy machine gives the same verdict

Answers = dict[tuple[str, int], Any]  # by query and seed


class Solver:
    """Z3, for the queries of one proof. It starts clean, so the order in which the steps run changes no answer."""

    def __init__(self, answers: Answers) -> None:
        self._context = z3.Context()  # making one takes longer than most queries do
        self._answers = answers

    def ask(self, query: str, opaque: bool, seed: int) -> Any:
        """Z3's answer. An opaque query, or another seed, is a second try, and starts from a clean context."""
        if (query, seed) not in self._answers:
            context = z3.Context() if opaque or seed else self._context
            self._answers[query, seed] = _answer(query, opaque, seed, context)
        return self._answers[query, seed]


def _answer(query: str, opaque: bool, seed: int, context: Any) -> Any:
    if opaque:
        solver = z3.Tactic("qfnra-nlsat", context).solver()
    else:
        solver = z3.SimpleSolver(context)
        solver.set(random_seed=seed)
    solver.set(rlimit=RESOURCE_LIMIT, ctrl_c=False)  # or Z3 takes Ctrl-C for itself, and answers "unknown"
    solver.from_string(query)
    return solver.check()
