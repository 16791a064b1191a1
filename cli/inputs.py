"""The items that `design` and `decode` work on."""

from collections.abc import Sequence
from pathlib import Path
from typing import Annotated

import typer

from cascadegt.cli.output import warn
from cascadegt.files.names import read_items
from cascadegt.files.text import detect

ItemsFile = Annotated[Path | None, typer.Option("--items", metavar="FILE", help="The items' names, one a line.")]
Encoding = Annotated[
    str | None, typer.Option(metavar="NAME", help="The code page of files that are not Unicode, such as cp1250.")
]


def named_items(n: int | None, path: Path | None, encoding: str | None) -> Sequence[str] | None:
    """The names in the items file, if there is one."""
    if path is None:
        return None
    if n is not None:
        raise ValueError("give either -n or --items, not both")
    warn_of_guess(path, encoding)
    names = read_items(path, encoding)
    if names[0].lower() in ("item", "items", "name", "names"):
        warn(f"{path}: {names[0]!r} is read as an item, since an items file has no header.")
    return names


def warn_of_guess(path: Path, encoding: str | None) -> None:
    """A code page leaves no mark in a file, so say which one is assumed."""
    if encoding is None and detect(path) == "cp1252":
        warn(f"{path} is not UTF-8, so it is read as Windows-1252; if names look wrong, use --encoding.")
