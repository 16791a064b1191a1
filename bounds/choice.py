"""The designs side by side."""

from cascadegt.bounds.errors import fewest_tests
from cascadegt.bounds.ours import partition_tests, stratified_tests
from cascadegt.bounds.parameters import Rational


def design_tests(
    k: int, delta: Rational, *, alpha: Rational | None = None, n: int | None = None, max_size: int | None = None
) -> dict[str, int]:
    """The tests that certify an error of at most delta, for each design that respects max_size.

    Our two designs are sized to find every defective, which meets any alpha too.
    """
    tests = {"random": fewest_tests(k, delta, alpha=alpha, n=n, max_size=max_size)}
    if max_size in (None, n):
        tests["stratified"] = stratified_tests(k, delta)
    if n is not None and max_size is not None:
        tests["partition"] = partition_tests(k, delta, n=n, max_size=max_size)
    return tests
