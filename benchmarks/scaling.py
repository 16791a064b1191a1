"""Time and memory of `cgt simulate` and `cgt decode` when their input grows tenfold."""

import csv
import sys
import tempfile
from pathlib import Path

from timing import command, missed, report


def simulating() -> None:
    base = {"-n": 10**5, "-k": 100, "-T": 922, "--trials": 10_000}

    def run(options: dict[str, int]) -> tuple[float, float]:
        return command("simulate --seed 0", *(word for pair in options.items() for word in pair))

    time, memory = run(base)
    report("simulate, n = 100,000, k = 100, T = 922, 10,000 trials", time, "s")
    report("  its memory", memory, "MB")
    for flag in ("-n", "-k", "--trials"):
        more_time, more_memory = run({**base, flag: 10 * base[flag]})
        report(f"  ten times {flag}: time", more_time / time, "x", most=1.5 if flag == "-n" else 12)
        report(f"  ten times {flag}: memory", more_memory / memory, "x", most=1.2)


def decoding(folder: Path, rows: int, size: int) -> tuple[float, float]:
    """Every item has a name of its own, which is the hardest case for memory."""
    with (folder / "d.csv").open("w", newline="") as design, (folder / "r.csv").open("w", newline="") as results:
        csv.writer(design).writerow(["test", "item"])
        csv.writer(design).writerows((row // size, f"item-{row}") for row in range(rows))
        csv.writer(results).writerow(["test", "outcome"])
        csv.writer(results).writerows(
            (t, "none" if t % 9 else f"item-{t * size + size // 2}") for t in range(rows // size)
        )
    return command("decode --json", folder / "d.csv", folder / "r.csv")


if __name__ == "__main__":
    simulating()
    with tempfile.TemporaryDirectory() as name:
        for size in (1, 100):
            time, memory = decoding(Path(name), 10**6, size)
            report(f"decode, a million rows in tests of {size}", time, "s", most=5)
            report("  its memory", memory, "MB", most=500)
        more_time, more_memory = decoding(Path(name), 10**7, 100)
        report("  ten times the rows: time", more_time / time, "x", most=15)
        report("  ten times the rows: memory", more_memory / memory, "x", most=12)
    sys.exit(bool(missed))
