"""Settings that save time in a process of our own. A library call never makes them for its caller."""

import atexit
import gc


def collect_seldom() -> None:
    """Look for garbage less often: imports and large lists make very many objects, and hardly any cycles."""
    gc.set_threshold(500_000)


def exit_quickly() -> None:
    """Spare Python its last search for garbage, which takes a third of a second once SymPy is loaded."""
    atexit.register(gc.freeze)


def keep_warm() -> None:
    """For a worker, which makes and drops many large objects: also keep freed memory for reuse."""
    gc.freeze()  # what the imports made is never garbage
    collect_seldom()
    bytes(30 * 2**20)  # once glibc has freed a block this large, it stops returning smaller ones to the system
