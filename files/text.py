"""Opening a text file in whatever encoding it was saved."""

import codecs
from pathlib import Path
from typing import TextIO
from warnings import warn

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"), (codecs.BOM_UTF32_BE, "utf-32"), (codecs.BOM_UTF8, "utf-8-sig"),
    (codecs.BOM_UTF16_LE, "utf-16"), (codecs.BOM_UTF16_BE, "utf-16"),
)  # fmt: skip
_CHUNK = 2**20
MAX_BYTES = 2**32


def open_text(path: Path, encoding: str | None = None) -> TextIO:
    """The file as text. The encoding given is used only where the file is neither marked nor valid UTF-8."""
    return path.open(encoding=_detect(path, encoding), newline="")


def read_lines(path: Path, encoding: str | None = None) -> list[str]:
    """The lines of a text file, without their endings."""
    with open_text(path, encoding) as file:
        return [line.rstrip("\r\n") for line in file]


def _detect(path: Path, fallback: str | None = None) -> str:
    """The encoding: by its mark, else UTF-16 by its zero bytes, else UTF-8, else the fallback or Windows-1252."""
    if not path.is_file():
        raise ValueError(f"{path} {'is not an ordinary file' if path.exists() else 'does not exist'}")
    if path.stat().st_size > MAX_BYTES:
        raise ValueError(f"{path} is past the limit of {MAX_BYTES // 2**30} GiB")
    try:
        "".encode(fallback or "ascii")
    except LookupError:
        raise ValueError(f"there is no encoding called {fallback!r}") from None
    with path.open("rb") as file:
        head = file.read(4096)
    if head.startswith((b"PK\x03\x04", b"\xd0\xcf\x11\xe0", b"\x1f\x8b")):
        raise ValueError(f"{path} is a workbook or an archive, not text; save it as CSV")
    options = [name for mark, name in _MARKS if head.startswith(mark)][:1]
    if not options and 4 * head.count(0) > len(head):
        options = ["utf-16-le" if head[1::2].count(0) > head[::2].count(0) else "utf-16-be"]
    for name in options or ["utf-8", fallback or "cp1252"]:
        if (line := _first_bad_line(path, name)) is None:
            if name == "cp1252" and fallback is None:  # a code page leaves no mark, so say what is assumed
                warn(
                    f"{path} is not UTF-8, so it is read as Windows-1252; if names look wrong, use --encoding.",
                    stacklevel=1,
                )
            return name
    raise ValueError(
        f"{path}, line {line}: this is not {name} text; save it as UTF-8, or name its code page with --encoding"
    )


def _first_bad_line(path: Path, encoding: str) -> int | None:
    decoder, line = codecs.getincrementaldecoder(encoding)(), 1
    with path.open("rb") as file:
        try:
            while chunk := file.read(_CHUNK):
                text, zero, _ = decoder.decode(chunk).partition("\0")
                line += text.count("\n")
                if zero:
                    raise ValueError(f"{path}, line {line}: there is a zero byte, so this is not a text file")
            decoder.decode(b"", final=True)
        except UnicodeDecodeError as problem:
            return line + problem.object.count(b"\n", 0, problem.start)
    return None
