"""Direct calls into Z3's library. Its Python layer checks each argument's sort, which costs more than a tiny query."""

from collections.abc import Iterable
from typing import Any

import z3


def _array(formulas: tuple[Any, ...]) -> Any:
    return (z3.Ast * len(formulas))(*[formula.ast for formula in formulas])


def all_of(*formulas: Any) -> Any:
    """`z3.And`."""
    return z3.BoolRef(z3.Z3_mk_and(z3.main_ctx().ref(), len(formulas), _array(formulas)))


def any_of(*formulas: Any) -> Any:
    """`z3.Or`."""
    return z3.BoolRef(z3.Z3_mk_or(z3.main_ctx().ref(), len(formulas), _array(formulas)))


def negated(formula: Any) -> Any:
    """`z3.Not`."""
    return z3.BoolRef(z3.Z3_mk_not(z3.main_ctx().ref(), formula.ast))


def equals(bits: Any, number: int) -> Any:
    """`bits == number`, for a bit vector."""
    value = z3.BitVecVal(number, bits.sort())
    return z3.BoolRef(z3.Z3_mk_eq(z3.main_ctx().ref(), bits.ast, value.ast))


def add(solver: Any, formulas: Iterable[Any]) -> None:
    """`solver.add`."""
    for formula in formulas:
        z3.Z3_solver_assert(solver.ctx.ref(), solver.solver, formula.ast)


def allows(solver: Any, formula: Any) -> bool:
    """`solver.check(formula) == z3.sat`."""
    answer = z3.Z3_solver_check_assumptions(solver.ctx.ref(), solver.solver, 1, _array((formula,)))
    return bool(answer == z3.Z3_L_TRUE)
