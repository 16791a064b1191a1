"""Mutate reference/ and bounds/, and see that the tests or the audit notice each change.

    make mutants, or: python benchmarks/mutants.py [FILE...]

A mutant may survive only if benchmarks/equivalent.toml lists it with the reason why no result can change.
"""

import ast
import copy
import os
import shutil
import signal
import subprocess
import sys
import tempfile
import tomllib
from collections import Counter
from collections.abc import Iterator
from contextlib import suppress
from pathlib import Path
from typing import Any, NamedTuple

from cascadegt.fast.workers import in_order

ROOT = Path(__file__).resolve().parent.parent
SECONDS = 40  # several times what the unchanged code takes
_PAIRS: list[tuple[Any, Any]] = [
    (ast.Add, ast.Sub), (ast.Mult, ast.Div), (ast.Lt, ast.LtE), (ast.Gt, ast.GtE), (ast.Eq, ast.NotEq),
    (ast.In, ast.NotIn), (ast.Is, ast.IsNot), (ast.And, ast.Or), (ast.BitAnd, ast.BitOr),
]  # fmt: skip
SWAPS = dict(
    [*_PAIRS, *(pair[::-1] for pair in _PAIRS), (ast.FloorDiv, ast.Mult), (ast.Mod, ast.FloorDiv), (ast.Pow, ast.Mult)]
)
NAMES = {"min": "max", "max": "min", "any": "all", "all": "any", "ceil": "floor", "floor": "ceil"}


class Mutant(NamedTuple):
    """One change to one file."""

    path: str
    name: str  # as in "bounds/errors.py error: k + 1 -> k - 1"
    source: str


def _variants(node: Any) -> Iterator[ast.AST]:
    def changed(**fields: Any) -> ast.AST:
        other: ast.AST = copy.copy(node)
        vars(other).update(fields)
        return other

    if type(getattr(node, "op", None)) in SWAPS:
        yield changed(op=SWAPS[type(node.op)]())
    elif isinstance(node, ast.UnaryOp):
        yield node.operand
    elif isinstance(node, ast.Compare):
        for place, op in enumerate(node.ops):
            yield changed(ops=[*node.ops[:place], SWAPS[type(op)](), *node.ops[place + 1 :]])
    elif isinstance(node, ast.Constant) and type(node.value) is int:
        yield changed(value=node.value + 1)
    elif isinstance(node, ast.Name) and node.id in NAMES:
        yield changed(id=NAMES[node.id])
    elif isinstance(node, ast.Attribute) and node.attr in NAMES:
        yield changed(attr=NAMES[node.attr])


def _edits(node: ast.AST, scope: str) -> Iterator[str]:
    """Make each change in place, yield its name, and undo it. Annotations and the text of messages are left alone."""
    for field, value in ast.iter_fields(node):
        children = value if isinstance(value, list) else [value]
        for place, child in enumerate(children if field not in ("annotation", "returns", "exc") else []):
            if not isinstance(child, ast.AST):
                continue
            shown = node if isinstance(child, ast.Constant | ast.Name | ast.Attribute) else None
            before = ast.unparse(shown or child)
            for variant in _variants(child):
                setattr(
                    node, field, [*children[:place], variant, *children[place + 1 :]] if children is value else variant
                )
                yield f"{scope}: {before} -> {ast.unparse(shown or variant)}"
                setattr(node, field, value)
            yield from _edits(
                child, child.name if isinstance(child, ast.FunctionDef) and not scope.strip("-") else scope
            )


def mutants(path: str) -> Iterator[Mutant]:
    """Every mutant of a file."""
    tree = ast.parse((ROOT / path).read_text(encoding="utf-8"))
    return (Mutant(path, f"{path} {name}", ast.unparse(tree)) for name in _edits(tree, "-"))


def _passes(arguments: list[str], folder: str) -> bool | None:
    """None if it does not end."""
    environment = {**os.environ, "PYTHONPATH": folder, "PYTHONDONTWRITEBYTECODE": "1"}
    limited = ["bash", "-c", 'ulimit -v 4000000; exec "$@"', "-", sys.executable, *arguments]
    quiet = subprocess.DEVNULL
    with subprocess.Popen(
        limited, cwd=ROOT, env=environment, stdout=quiet, stderr=quiet, start_new_session=True
    ) as process:
        try:
            return process.wait(SECONDS) == 0
        except subprocess.TimeoutExpired:
            with suppress(ProcessLookupError):
                os.killpg(process.pid, signal.SIGKILL)
            return None


def fate(job: tuple[Mutant, bool]) -> str:
    """Which of the tests and the audit's computations notices the mutant first. An equivalent one meets the tests only."""
    mutant, equivalent = job
    files = ["reference"] if mutant.path.startswith("reference") else ["budgets", "errors"]
    with tempfile.TemporaryDirectory() as folder:
        for package in ("reference", "bounds", "fast", "verify"):
            shutil.copytree(ROOT / package, Path(folder, "cascadegt", package))
        Path(folder, "cascadegt", mutant.path).write_text(mutant.source, encoding="utf-8")
        tests = ["-m", "pytest", "-xq", "-p", "no:cacheprovider", "--hypothesis-profile=mutants"]
        if not (passed := _passes([*tests, *(f"tests/test_{name}.py" for name in files)], folder)):
            return "killed by the time limit" if passed is None else "killed by the tests"
        if equivalent:
            return "equivalent"
        audit = "from cascadegt.verify.audit import run; exit(bool(run('law def grid allsat ours'.split()).surprises))"
        return "killed by the audit" if _passes(["-c", audit], folder) is False else "SURVIVED"


def main(paths: list[str]) -> int:
    """Run every mutant of these files, and list the survivors."""
    groups = tomllib.loads((ROOT / "benchmarks/equivalent.toml").read_text(encoding="utf-8"))["group"]
    listed = {name for group in groups for name in group["mutants"]}  # a mutant, or a whole function
    for control in ("reference/model.py", "bounds/errors.py"):
        if fate((Mutant(control, "", (ROOT / control).read_text(encoding="utf-8")), False)) != "SURVIVED":
            sys.exit("the tests or the audit fail with no mutation, so a failure would show nothing")
    jobs = [(m, m.name in listed or m.name.split(": ")[0] in listed) for path in paths for m in mutants(path)]
    ends = Counter[str]()
    for (mutant, _), end in zip(jobs, in_order(fate, jobs), strict=True):
        ends[end] += 1
        if end == "SURVIVED":
            print(end, mutant.name, flush=True)
    print(f"{len(jobs)} mutants: " + ", ".join(f"{count} {end}" for end, count in ends.most_common()))
    return int(ends["SURVIVED"] > 0)


if __name__ == "__main__":
    every = sorted(
        str(path.relative_to(ROOT)) for folder in ("reference", "bounds") for path in (ROOT / folder).glob("*.py")
    )
    sys.exit(main(sys.argv[1:] or every))
