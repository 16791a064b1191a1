"""Results files, a CSV with the header test,outcome, and what the results show."""

from dataclasses import dataclass
from pathlib import Path

from flint import fmpz

from cascadegt import reference
from cascadegt.files import names
from cascadegt.files.designs import NamedDesign
from cascadegt.files.tables import rows

COLUMNS = ("test", "outcome")


@dataclass(frozen=True)
class Status:
    """The items by what is known of them, and the tests that have no outcome yet."""

    defective: list[str]
    cleared: list[str]
    unresolved: list[str]
    not_run: list[str]

    def satisfying_sets(self, k: int) -> fmpz:
        """How many sets of k defectives fit."""
        if k < len(self.defective):
            raise ValueError(f"k = {k:,}, but the results show {len(self.defective):,} defectives")
        if k > len(self.defective) + len(self.unresolved):
            most = len(self.defective) + len(self.unresolved)
            raise ValueError(
                f"k = {k:,}, but only {most:,} items are not cleared; name untested items with -n or --items"
            )
        return fmpz.bin_uiui(len(self.unresolved), k - len(self.defective))


def read_results(path: Path, design: NamedDesign, encoding: str | None = None) -> Status:
    """Read the outcomes and decode them. A blank or missing outcome is a test not yet run."""
    results: dict[str, int] = {}
    lines: dict[str, int] = {}
    for line, label, cell in rows(path, COLUMNS, encoding):
        test, name = names.key(names.unescaped(label)), names.unescaped(cell)
        if test not in design.tests:
            reason = f"there is no test {test!r} in {design.path}" if test else f"the outcome {name!r} has no test"
            raise ValueError(f"{path}, line {line}: {reason}")
        if not name:
            continue
        result = reference.NEGATIVE if name.lower() in names.NEGATIVE_WORDS else design.numbers.get(names.key(name), -1)
        if result != reference.NEGATIVE and result not in design.tests[test]:
            raise ValueError(f"{path}, line {line}: the outcome {name!r} is not an item of test {test!r}")
        if results.setdefault(test, result) != result:
            raise ValueError(f"{path}, line {line}: test {test!r} has a different outcome on line {lines[test]}")
        lines.setdefault(test, line)

    found = reference.decode(results.values())
    cleared = reference.cleared([design.tests[test] for test in results], list(results.values()))
    if both := found & cleared:
        item = min(both)
        shows = next(test for test, result in results.items() if result == item)
        clears = next(
            test for test, result in results.items() if item in reference.cleared([design.tests[test]], [result])
        )
        raise ValueError(
            f"{path}, lines {lines[shows]} and {lines[clears]}: test {shows!r} shows that {design.items[item - 1]!r} "
            f"is defective, but test {clears!r} clears it" + f" ({len(both):,} items conflict)" * (len(both) > 1)
        )
    groups: tuple[list[str], ...] = ([], [], [])
    for number, name in enumerate(design.items, 1):
        groups[0 if number in found else 1 if number in cleared else 2].append(name)
    return Status(
        _ordered(groups[0]),
        _ordered(groups[1]),
        _ordered(groups[2]),
        [test for test in design.tests if test not in results],
    )


def _ordered(items: list[str]) -> list[str]:
    """Numbers by size, and then other names as text."""
    return sorted(sorted(filter(str.isdigit, items)), key=len) + sorted(name for name in items if not name.isdigit())
