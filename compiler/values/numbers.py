"""Exact numbers, to and from text.

Python converts between `int` and decimal digits in quadratic time, and refuses past 4,300 digits.
Splitting a number in halves avoids both.
"""

from decimal import MAX_EMAX, MAX_PREC, MIN_EMIN, Context, Decimal

from compiler.values.kinds import Number

MAX_DIGITS = 1_000_000
"""The most digits of any number, written out in full."""
MAX_STORED_DIGITS = 1000
"""The most digits, and the largest exponent, of a number that goes to PostgreSQL."""

EXACT = Context(prec=MAX_PREC, Emax=MAX_EMAX, Emin=MIN_EMIN)
"""Arithmetic that never rounds, like PostgreSQL's `numeric`."""

_SHORT = 2000
_DIGITS_PER_BIT = 0.30103


def parse_number(text: str, most_digits: int = MAX_DIGITS) -> Number | None:
    """The exact value of a numeral, or None when its length or exponent is past the limit."""
    exponent = text.lower().partition("e")[2].lstrip("+-0")
    if len(text) > most_digits or len(exponent) > 7 or int(exponent or 0) > most_digits:
        return None
    if not (digits := text.lstrip("+-")).isdigit():
        return Decimal(text)
    return -_from_digits(digits) if text.startswith("-") else _from_digits(digits)


def _from_digits(digits: str) -> int:
    if len(digits) <= _SHORT:
        return int(digits)
    half = len(digits) // 2
    return _from_digits(digits[:-half]) * int(10**half) + _from_digits(digits[-half:])


def to_decimal(number: Number) -> Decimal:
    if isinstance(number, Decimal) or number.bit_length() <= _SHORT:
        return Decimal(number)
    half = number.bit_length() // 2
    high, low = to_decimal(number >> half), to_decimal(number & ((1 << half) - 1))
    return EXACT.fma(high, EXACT.power(2, half), low)


def to_integer(number: Number, rounding: str) -> int:
    if isinstance(number, int):
        return number
    whole = _from_digits(format(number.to_integral_value(rounding).copy_abs(), "f"))
    return -whole if number < 0 else whole


def digit_count(number: Number) -> int:
    """About how many digits it has when written out in full."""
    if isinstance(number, int):
        return int(number.bit_length() * _DIGITS_PER_BIT) + 1
    return len(str(number)) + abs(number.adjusted()) * (
        not 0 <= number.adjusted() < len(str(number))
    )


def plain_number(number: Number) -> Number:
    """One spelling for each number: 1.50 is 1.5, and 1e3 is 1000."""
    if isinstance(number, int) and number.bit_length() < 64:
        return number
    return Decimal(format(EXACT.plus(to_decimal(number)).normalize(EXACT), "f"))
