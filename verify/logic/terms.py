"""The syntax of claims: sorted terms, built with Python's operators. Every set is finite."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass, field
from fractions import Fraction
from functools import cache
from typing import Any, Literal

Sort = Literal["int", "real", "bool", "object", "function", "sequence", "range"]
"""An object is an item, an ordering, a tuple or a set of objects. A function gives reals, a sequence integers."""

BINDERS = {"all", "some", "sum", "prod", "mean", "median", "filter", "lambda"}  # arguments: variable, set, body


class Term:
    """An operator and its arguments. `==`, `<=`, `&` and the rest build terms; none gives a Python truth value."""

    def __init__(self, op: str, args: tuple[Term, ...], sort: Sort, data: Any = None) -> None:
        self.op, self.args, self.sort, self.data = op, args, sort, data
        self.free: frozenset[str] = frozenset([data] if op == "var" else ()).union(*(arg.free for arg in args))
        if op in BINDERS:
            self.free = args[1].free | (args[2].free - args[0].free)

    def __bool__(self) -> bool:
        raise TypeError("a term has no truth value: use &, | and ~")

    # fmt: off
    def __add__(self, other: Like) -> Term: return _arithmetic("+", self, other)
    def __radd__(self, other: Like) -> Term: return _arithmetic("+", other, self)
    def __sub__(self, other: Like) -> Term: return _arithmetic("-", self, other)
    def __rsub__(self, other: Like) -> Term: return _arithmetic("-", other, self)
    def __mul__(self, other: Like) -> Term: return _arithmetic("*", self, other)
    def __rmul__(self, other: Like) -> Term: return _arithmetic("*", other, self)
    def __truediv__(self, other: Like) -> Term: return _arithmetic("/", self, other)
    def __rtruediv__(self, other: Like) -> Term: return _arithmetic("/", other, self)
    def __neg__(self) -> Term: return _arithmetic("-", self)
    def __pow__(self, power: Like) -> Term: return Term("^", (fit(self, "real"), fit(power, "int")), "real")
    def __le__(self, other: Like) -> Term: return _relation("<=", "real", self, other)
    def __lt__(self, other: Like) -> Term: return _relation("<", "real", self, other)
    def __ge__(self, other: Like) -> Term: return _relation(">=", "real", self, other)
    def __gt__(self, other: Like) -> Term: return _relation(">", "real", self, other)
    def __and__(self, other: Term) -> Term: return _relation("and", "bool", self, other)
    def __or__(self, other: Term) -> Term: return _relation("or", "bool", self, other)
    def __invert__(self) -> Term: return _relation("not", "bool", self)
    def __ne__(self, other: Like) -> Term: return ~(self == other)  # type: ignore[override]
    # fmt: on

    def __eq__(self, other: Like) -> Term:  # type: ignore[override]
        return _relation("=", "real" if self.sort == "int" else self.sort, self, other)

    def __hash__(self) -> int:
        return id(self)

    def __getitem__(self, index: Like | tuple[Term, ...]) -> Term:
        """The value of a function or a sequence."""
        args = tuple(map(lift, index if isinstance(index, tuple) else (index,)))
        if self.op == "lambda":
            (argument,) = args
            return substitute(self.args[2], {self.args[0]: argument})
        return Term("apply", (self, *args), "int" if self.sort == "sequence" else "real")

    def within(self, collection: Term) -> Term:
        """Membership."""
        return Term("in", (fit(self, "int" if collection.op == "span" else "object"), _set(collection)), "bool")

    def at(self, **values: Like) -> Term:
        """This term with values for some of its free variables."""
        if not values.keys() <= self.free:
            raise TypeError(f"no such free variable: {sorted(values.keys() - self.free)}")
        return substitute(self, {VARIABLES[name]: lift(value) for name, value in values.items()})


Like = Term | int | Fraction
VARIABLES: dict[str, Term] = {}
TRUE = Term("true", (), "bool")
ANYTHING = Term("anything", (), "range")  # the range of an unbounded quantifier


def variable(name: str, sort: Sort) -> Term:
    """The one variable of this name."""
    found = VARIABLES.setdefault(name, Term("var", (), sort, name))
    if found.sort != sort:
        raise TypeError(f"{name} is already a variable of sort {found.sort}")
    return found


@cache
def _number(value: Fraction) -> Term:
    return Term("number", (), "int" if value.denominator == 1 else "real", value)


def lift(value: Like) -> Term:
    """A term, from a term or an exact number."""
    if not isinstance(value, Like) or isinstance(value, bool):
        raise TypeError(f"{value!r} is neither a term nor an exact number")
    return value if isinstance(value, Term) else _number(Fraction(value))


def fit(value: Like, sort: Sort) -> Term:
    """The value as a term of this sort. An integer may stand for a real, but never the reverse."""
    term = lift(value)
    if term.sort != sort and (term.sort, sort) != ("int", "real"):
        raise TypeError(f"a term of sort {term.sort} stands where {sort} is needed")
    return term


def _set(collection: Term) -> Term:
    return collection if collection.sort == "range" else fit(collection, "object")


def _arithmetic(op: str, *values: Like) -> Term:
    args = tuple(fit(value, "real") for value in values)
    return Term(op, args, "int" if op != "/" and all(arg.sort == "int" for arg in args) else "real")


def _relation(op: str, sort: Sort, *values: Like) -> Term:
    return Term(op, tuple(fit(value, sort) for value in values), "bool")


def implies(condition: Term, consequence: Term) -> Term:
    """Implication."""
    return _relation("=>", "bool", condition, consequence)


def both(*parts: Term) -> Term:
    """The conjunction of any number of formulas."""
    return _relation("and", "bool", *parts) if len(parts) > 1 else parts[0] if parts else TRUE


def choose(condition: Term, yes: Like, no: Like) -> Term:
    """One of two numbers."""
    either = _arithmetic("+", yes, no)
    return Term("ite", (fit(condition, "bool"), *either.args), either.sort)


def span(first: Like, last: Like) -> Term:
    """The integers from first to last; empty if last < first."""
    return Term("span", (fit(first, "int"), fit(last, "int")), "range")


def bind(op: str, bound: Term, collection: Term, body: Like) -> Term:
    """A quantifier, sum, product, mean, median or subset over a set. Integers range over spans only."""
    if bound.op != "var" or bound.sort != ("int" if collection.op == "span" else "object"):
        raise TypeError("a bound variable must be an integer over a span, or else an object")
    if bound.data in collection.free:
        raise TypeError(f"{bound.data} ranges over a set that mentions it")
    if (collection is ANYTHING and op not in ("all", "lambda")) or (op == "filter" and collection.op == "span"):
        raise TypeError(f"{op} cannot range over this set")
    inner = fit(body, "bool" if op in ("all", "some", "filter") else "real")
    sorts: dict[str, Sort] = {"mean": "real", "median": "real", "filter": "object", "lambda": "function"}
    return Term(op, (bound, _set(collection), inner), sorts.get(op, inner.sort))


def substitute(term: Term, values: Mapping[Term, Term]) -> Term:
    """Replace free variables all at once, renaming a bound variable where it would capture one."""
    values = {name: fit(value, name.sort) for name, value in values.items() if name.data in term.free}
    if not values:
        return term
    if term.op == "var":
        return values[term]
    if term.op in BINDERS:
        bound, collection, body = term.args
        renamed, taken = bound, term.free.union(*(value.free for value in values.values()))
        while renamed.data in taken or (renamed is not bound and renamed.data in body.free):
            renamed = variable(renamed.data + "'", bound.sort)
        args = (renamed, substitute(collection, values), substitute(body, {**values, bound: renamed}))
        return Term(term.op, args, term.sort)
    head, *rest = (substitute(arg, values) for arg in term.args)
    return head[tuple(rest)] if term.op == "apply" else Term(term.op, (head, *rest), term.sort, term.data)


@dataclass(eq=False)
class Function:
    """A named function: a primitive with a meaning in Python, or one defined by a body over its parameters."""

    name: str
    params: tuple[Term, ...]
    sort: Sort
    shown: str  # a template over the parameters' names, such as "rank_{pi}({i})"
    meaning: Callable[..., Any] | None = None
    body: Term | None = field(default=None, repr=False)

    def __call__(self, *args: Like, **named: Like) -> Term:
        """A call. A parameter that is given no value stands for the variable of its own name."""
        given = dict(zip((param.data for param in self.params[: len(args)]), args, strict=True)) | named
        values = tuple(fit(given.pop(param.data, param), param.sort) for param in self.params)
        if given:
            raise TypeError(f"{self.name} has no parameter {sorted(given)}")
        return Term("call", values, self.sort, self)


def define(name: str, params: tuple[Term, ...], body: Term, shown: str) -> Function:
    """A name for a term. A definition assumes nothing."""
    if not body.free <= {param.data for param in params}:
        raise TypeError(f"the body of {name} uses a variable that is not a parameter")
    return Function(name, params, body.sort, shown, body=body)


def recursive(
    name: str, params: tuple[Term, ...], base: Term, step: Callable[[Callable[..., Term]], Term], shown: str
) -> Function:
    """A definition by recursion on the first parameter. The step can reach only the value one below, so it ends."""
    depth, function = fit(params[0], "int"), Function(name, params, "real", shown)
    below = depth - 1
    body = choose(depth <= 0, base, step(lambda **named: function(below, **named)))
    for part in parts(body):
        inner = part.data.body if part.op == "call" else None
        if (
            (part.op in BINDERS and part.args[0] is depth)
            or (part.data is function and part.args[0] is not below)
            or (inner is not None and any(other.data is function for other in parts(inner, unfolding=True)))
        ):
            raise TypeError(f"{name} may call itself only at {depth.data} - 1")
    function.body = define(name, params, body, shown).body
    return function


def parts(term: Term, unfolding: bool = False) -> Iterator[Term]:
    """The term and all that it contains; if unfolding, the bodies of the functions that it calls too."""
    pending, opened = [term], set()
    while pending:
        yield (part := pending.pop(0))
        pending += part.args
        if unfolding and part.op == "call" and part.data.body is not None and part.data not in opened:
            opened.add(part.data)
            pending.append(part.data.body)


def unfolded(call: Term) -> Term:
    """The body of a defined function, at a call's arguments."""
    return substitute(call.data.body, dict(zip(call.data.params, call.args, strict=True)))
