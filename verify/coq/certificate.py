"""The certificate: build the sources in a temporary folder, and read each verdict from what Coq says."""

import shutil
import tempfile
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import cache
from itertools import count
from pathlib import Path

from . import agreement, axioms, budgets, build, statements, ties
from .statements import Statement

TIES = "AskTies.v"


@dataclass(frozen=True)
class Certificate:
    """What Coq found. A result is checked if its proof and its example compile, it assumes only the allowed axioms,
    and the model agrees with the running code."""

    version: str
    checked: list[str]
    failed: dict[str, str]  # with the cause
    axioms: list[str]  # all that the compiled results assume
    ties: int  # the cases on which the model was seen to agree
    rechecked: bool = False  # by coqchk

    def status(self, name: str) -> str | None:
        """The word for a result, or None if it was not asked for."""
        if name in self.failed:
            return "failed"
        return "checked" if name in self.checked else None


def installed_version() -> str:
    """The version of Coq. If it or a library is missing, a ValueError names the packages."""
    return _version(shutil.which("coqc"))


@cache
def _version(compiler: str | None) -> str:
    """Asked once of each compiler, since loading the libraries takes a second."""
    with tempfile.TemporaryDirectory(prefix="cascadegt-") as scratch:
        return build.version(Path(scratch))


def certify(
    wanted: Sequence[Statement], deep: bool = False, progress: Callable[[int, int], None] = lambda done, total: None
) -> Certificate:
    """Check these results from nothing. A deep check also runs coqchk, on the libraries too."""
    version = installed_version()
    with tempfile.TemporaryDirectory(prefix="cascadegt-") as scratch:
        folder = Path(scratch)
        _lay_out(folder)
        computed = ties.computed()
        unfolded = list(ties.unfolded())
        (folder / TIES).write_text(agreement.query(computed, unfolded), encoding="utf-8")

        targets = [TIES, *(proof for statement in wanted for proof in _proofs(statement))]
        total = len(build.closure(build.dependencies(folder), targets)) + 2 * len(_by_file(wanted)) + deep
        steps = count(1)
        coq = build.Build(folder, lambda: progress(min(next(steps), total), total))
        progress(0, total)
        coq.make(targets)
        failed = {s.name: coq.errors[proof] for s in wanted for proof in _proofs(s) if proof in coq.errors}
        failed = _outdated(wanted) | failed

        proved = _by_file([statement for statement in wanted if statement.name not in failed])
        assumed = _close(coq, proved, failed)
        doubt = coq.errors.get(TIES) or _disagreement(coq.output(TIES), computed, unfolded)
        agreed = 0 if doubt else len(computed) + len(unfolded)
        compiled = coq.compiled & proved.keys()
        rechecked = bool(deep and compiled and not doubt)
        if rechecked:
            doubt = build.recheck(folder, compiled)
    if doubt:
        failed = {statement.name: failed.get(statement.name, doubt) for statement in wanted}
    checked = [statement.name for statement in wanted if statement.name not in failed]
    return Certificate(version, checked, failed, sorted(assumed), agreed, rechecked and not doubt)


def _lay_out(folder: Path) -> None:
    """Copy the sources, and nothing compiled. Budgets.v is written anew."""
    for source in statements.SOURCES.rglob("*.v"):
        target = folder / source.relative_to(statements.SOURCES)
        target.parent.mkdir(parents=True, exist_ok=True)
        shutil.copyfile(source, target)
    (folder / "Budgets.v").write_text(budgets.source(), encoding="utf-8")


def _outdated(wanted: Sequence[Statement]) -> dict[str, str]:
    """The results whose sentence was written for another formula. Coq may well prove them, but not as worded."""
    changed = budgets.changed((statements.SOURCES / "Budgets.v").read_text(encoding="utf-8"))
    return {
        statement.name: f"The formula {min(used)} is not the stored one. Check the sentences, then run `make budgets`."
        for statement in wanted
        if (used := changed & statements.names_used(statement))
    }


def _proofs(statement: Statement) -> list[str]:
    return [f"proofs/{module}.v" for module in sorted(statement.modules)]


def _by_file(results: Sequence[Statement]) -> dict[str, list[Statement]]:
    return {file: group for file in statements.FILES if (group := [s for s in results if s.file == file])}


def _close(coq: build.Build, proved: dict[str, list[Statement]], failed: dict[str, str]) -> set[str]:
    """Compile the statements whose proofs compiled, and return all that they assume. Add to `failed` any that fail."""
    for file, group in proved.items():
        (coq.folder / file).write_text(statements.only(group, file), encoding="utf-8")
        (coq.folder / f"Ask{file}").write_text(axioms.query(file, group), encoding="utf-8")
    coq.make([f"Ask{file}" for file in proved])
    everything: set[str] = set()
    for file, group in proved.items():
        if error := coq.errors.get(f"Ask{file}"):
            failed.update({statement.name: error for statement in group})
            continue
        allowed, assumptions = axioms.read(coq.output(f"Ask{file}"))
        for statement, assumed in zip(group, assumptions, strict=True):
            everything |= assumed
            if extra := assumed - allowed:
                failed[statement.name] = f"It assumes {', '.join(sorted(extra))}, beyond the axioms of the reals."
    return everything


def _disagreement(output: str, computed: Sequence[ties.Tie], unfolded: Sequence[ties.RealTie]) -> str | None:
    difference = next(agreement.differences(output, computed, unfolded), None)
    return difference and f"The model and the running code differ: {difference}."
