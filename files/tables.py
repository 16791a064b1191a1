"""Reading two named columns from a table as people save it: any delimiter, a title, empty rows, extra columns."""

import csv
from collections.abc import Iterator
from itertools import chain, islice
from pathlib import Path

from cascadegt.files.text import open_text

DELIMITERS = ",;\t|"
TITLE_LINES = 200
_END = "\0"  # a row after the last: it goes missing if a quotation mark is never closed


def rows(path: Path, columns: tuple[str, str], encoding: str | None = None) -> Iterator[tuple[int, str, str]]:
    """The line number and the two cells of each row, without the spaces around them."""
    with open_text(path, encoding) as file:
        skipped, delimiter, header = _header(path, islice(file, TITLE_LINES), columns)
        first, second, width = header.index(columns[0]), header.index(columns[1]), len(header)
        reader = csv.reader(chain(file, [_END]), delimiter=delimiter, skipinitialspace=True)
        line = skipped + 1
        try:
            for cells in reader:
                if len(cells) != width:
                    if cells == [_END]:
                        return
                    if any(cell.strip() for cell in cells[width:]):
                        raise ValueError(
                            f"{path}, line {line}: more cells than headings; quote a name that holds {delimiter!r}"
                        )
                    cells += [""] * width
                one, other = cells[first].strip(), cells[second].strip()
                if (
                    (one or other)
                    and not (one.endswith(_END) or other.endswith(_END))
                    and (one.lower() != columns[0] or other.lower() != columns[1])
                ):
                    yield line, one, other
                start, line = line, skipped + reader.line_num + 1
        except csv.Error as problem:
            raise ValueError(f"{path}, line {line}: {problem}; is a quotation mark left open?") from None
    raise ValueError(f"{path}, line {start}: a quotation mark is never closed")


def _header(path: Path, lines: Iterator[str], columns: tuple[str, str]) -> tuple[int, str, list[str]]:
    """The header's line number, delimiter and headings. The lines are read no further than that."""
    for number, line in enumerate(lines, 1):
        for delimiter in DELIMITERS:
            cells = next(csv.reader([line[:100_000]], delimiter=delimiter, skipinitialspace=True))
            headings = [cell.strip().lower() for cell in cells]
            if set(columns) <= set(headings):
                if twice := [name for name in columns if headings.count(name) > 1]:
                    raise ValueError(f"{path}, line {number}: two columns are called {twice[0]!r}")
                return number, delimiter, headings
    raise ValueError(
        f"{path}, line 1: no header with the columns {columns[0]!r} and {columns[1]!r} was found from here on"
    )
