"""Writing a file whole or not at all."""

import os
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import BinaryIO


def check_writable(path: Path, overwrite: bool) -> None:
    """Refuse a path that cannot be written, before any work is spent on it."""
    if path.exists() and not path.is_file():
        raise ValueError(f"{path} is not an ordinary file, so it cannot be written")
    if not path.parent.is_dir():
        raise ValueError(f"the folder {path.parent} does not exist")
    if path.exists() and not overwrite:
        raise ValueError(f"{path} already exists; add --force to overwrite it")


def make_folder(path: Path) -> None:
    """Make a folder, unless it is there."""
    if path.exists() and not path.is_dir():
        raise ValueError(f"{path} is a file, where a folder is needed")
    path.mkdir(parents=True, exist_ok=True)


@contextmanager
def replacing(path: Path) -> Iterator[BinaryIO]:
    """A file that takes the path's place only once it is complete."""
    target = path.resolve()
    draft = target.with_name(f".{target.name[:100]}.{os.getpid()}.part")
    try:
        with draft.open("wb") as file:
            yield file
        draft.replace(target)
    except OSError as problem:
        raise ValueError(f"cannot write {path}: {problem.strerror}") from None
    finally:
        if draft.exists():
            draft.unlink()


def write(path: Path, contents: str | bytes) -> None:
    """Write a whole file; text as UTF-8."""
    with replacing(path) as file:
        file.write(contents.encode() if isinstance(contents, str) else contents)
