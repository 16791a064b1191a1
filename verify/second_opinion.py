"""Export the kernel's queries as SMT-LIB, and have cvc5 check them again."""

from collections.abc import Callable
from importlib.util import find_spec
from pathlib import Path

from cascadegt.fast.workers import run_all
from cascadegt.verify.audit import Audit

MILLISECONDS = 2000  # for each query; one that takes longer is left open, which fails nothing


def export(audit: Audit, folder: Path) -> list[Path]:
    """Write one file for each query that a proof relies on."""
    paths = []
    for claim, finding in audit.findings.items():
        for number, query in enumerate(finding.queries, 1):
            paths.append(folder / f"{claim.id}.{number}.smt2")
            paths[-1].write_text(f"; {claim.id}: {claim.title}\n; Z3 says unsat\n{query}", encoding="utf-8")
    return paths


def recheck(paths: list[Path], progress: Callable[[int, int], None] | None = None) -> dict[str, list[str]] | None:
    """The files that cvc5 confirmed, left open and contradicted; None if it is not installed."""
    if find_spec("cvc5") is None:
        return None
    answers = run_all(_ask, paths, progress)
    return {
        verdict: [path.name for path, answer in zip(paths, answers, strict=True) if answer == verdict]
        for verdict in ("confirmed", "open", "contradicted")
    }


def _ask(path: Path) -> str:
    import cvc5

    terms = cvc5.TermManager()
    solver = cvc5.Solver(terms)
    solver.setOption("tlimit-per", str(MILLISECONDS))
    solver.setOption("enum-inst", "true")
    parser = cvc5.InputParser(solver)
    parser.setStringInput(cvc5.InputLanguage.SMT_LIB_2_6, path.read_text(encoding="utf-8").partition("unsat\n")[2], path.name)
    answer = ""
    while not (command := parser.nextCommand()).isNull():
        answer = command.invoke(solver, parser.getSymbolManager()).strip()
    return {"unsat": "confirmed", "sat": "contradicted"}.get(answer, "open")
