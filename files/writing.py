"""Writing a file whole or not at all."""

import os
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import TextIO


def check_writable(path: Path, overwrite: bool) -> None:
    """Refuse a path that cannot be written, before any work is spent on it."""
    if path.exists() and not path.is_file():
        raise ValueError(f"{path} is not an ordinary file, so it cannot be written")
    if not path.parent.is_dir():
        raise ValueError(f"the folder {path.parent} does not exist")
    if path.exists() and not overwrite:
        raise ValueError(f"{path} already exists; add --force to overwrite it")


@contextmanager
def replacing(path: Path, encoding: str = "utf-8") -> Iterator[TextIO]:
    """A file that takes the path's place only once it is complete."""
    target = path.resolve()
    draft = target.with_name(f".{target.name[:100]}.{os.getpid()}.part")
    try:
        with draft.open("w", encoding=encoding, newline="") as file:
            yield file
        draft.replace(target)
    finally:
        draft.unlink(missing_ok=True)
