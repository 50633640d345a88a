"""Arithmetic on exact numbers. The cost of each operation is paid before it is done."""

import math
from collections.abc import Callable
from decimal import Context, Decimal, DecimalException, Inexact, Overflow, Underflow

from compiler.stdlib.run import EvaluationError, Run
from compiler.values.kinds import Number
from compiler.values.numbers import EXACT, MAX_DIGITS, digit_count, to_decimal

PRECISION = 34
"""Significant digits of a result that cannot be exact."""
_SMALL = 1 << 200
_WORKING = Context(
    prec=PRECISION + 16, Emax=MAX_DIGITS, Emin=-MAX_DIGITS, traps=[Overflow, Underflow]
)


def check_digits(digits: float) -> None:
    if digits > MAX_DIGITS:
        raise _too_large()


def _too_large() -> EvaluationError:
    message = f"the result would have more than {MAX_DIGITS:,} digits"
    return EvaluationError("evaluate::number-too-large", message)


def _by_zero() -> EvaluationError:
    advice = "test the divisor first: `if d == 0 then … else n / d`"
    return EvaluationError("evaluate::division-by-zero", "division by zero", advice)


def undefined(message: str) -> EvaluationError:
    return EvaluationError("evaluate::undefined", message)


def pay(run: Run, digits: float) -> None:
    """For work that grows as Karatsuba multiplication does."""
    run.spend(int(digits**1.585) // 1000)


def exact(
    on_integers: Callable[[int, int], int], on_decimals: Callable[[Decimal, Decimal], Decimal]
) -> Callable[[Run, Number, Number], Number]:
    def evaluate(run: Run, left: Number, right: Number) -> Number:
        if isinstance(left, int) and isinstance(right, int):
            if -_SMALL < left < _SMALL and -_SMALL < right < _SMALL:
                return on_integers(left, right)
            shorter, longer = sorted((digit_count(left), digit_count(right)))
            run.spend(longer // 500 * int(shorter**0.585 / 2 + 1))
            result: Number = on_integers(left, right)
        else:
            pay(run, digit_count(left) + digit_count(right))
            result = on_decimals(to_decimal(left), to_decimal(right))
        check_digits(digit_count(result))
        return result

    return evaluate


def negate(run: Run, number: Number) -> Number:
    run.spend(digit_count(number) // 500)
    return -number if isinstance(number, int) else number.copy_negate()


def divide(run: Run, dividend: Number, divisor: Number) -> Number:
    """Exact if the quotient ends. Otherwise rounded, but never within the whole part."""
    if not divisor:
        raise _by_zero()
    pay(run, digit_count(dividend) + digit_count(divisor))
    above, below = to_decimal(dividend), to_decimal(divisor)
    context = EXACT.copy()
    context.clear_flags()
    context.prec = len(str(above)) + 4 * len(str(below))
    quotient = context.divide(above, below)
    check_digits(
        digit_count(quotient.normalize(EXACT))
        if not context.flags[Inexact]
        else abs(quotient.adjusted())
    )
    if context.flags[Inexact]:
        context.prec = max(PRECISION, quotient.adjusted() + 1)
        quotient = context.divide(above, below)
    return quotient


def modulo(run: Run, dividend: int, divisor: int) -> int:
    if not divisor:
        raise _by_zero()
    run.spend(digit_count(dividend) * digit_count(divisor) // 50_000)
    return dividend % divisor


def remainder(run: Run, dividend: int, divisor: int) -> int:
    size = modulo(run, abs(dividend), abs(divisor))
    return -size if dividend < 0 else size


def power(run: Run, base: Number, exponent: Number) -> Number:
    if not base and exponent < 0:
        raise _by_zero()
    if not exponent:
        return 1
    if not (isinstance(base, int) and isinstance(exponent, int) and exponent > 0):
        return _rounded_power(run, base, to_decimal(exponent))
    if abs(base) < 2:
        return base if exponent % 2 else abs(base)
    check_digits(digits := math.log10(abs(base)) * min(exponent, 10 * MAX_DIGITS))
    pay(run, digits)
    return int(base**exponent)


def root(run: Run, value: Number, degree: Number) -> Number:
    if not degree:
        raise undefined("there is no root of degree 0")
    if not value and degree < 0:
        raise _by_zero()
    pay(run, digit_count(value) + digit_count(degree))
    if value < 0 and EXACT.remainder(to_decimal(degree), 2).copy_abs() != 1:
        raise undefined("a negative number has a root only of an odd degree")
    if isinstance(value, int) and degree == 2:
        run.spend(digit_count(value) ** 2 // 50_000)
        if (whole := math.isqrt(value)) ** 2 == value:
            return whole
    reciprocal = _rounded(lambda: _WORKING.divide(1, to_decimal(degree)), _WORKING.prec)
    size = _rounded_power(run, to_decimal(value).copy_abs(), reciprocal)
    return size.copy_negate() if value < 0 else size


def _rounded_power(run: Run, base: Number, exponent: Decimal) -> Decimal:
    pay(run, 3000 + digit_count(base) + digit_count(exponent))
    if base < 0 and exponent != exponent.to_integral_value():
        raise undefined("a negative number has no power with a fractional exponent")
    return _rounded(
        lambda: _WORKING.power(_WORKING.plus(to_decimal(base)), _WORKING.plus(exponent)), PRECISION
    )


def _rounded(compute: Callable[[], Decimal], digits: int) -> Decimal:
    try:
        result = compute()
    except DecimalException:
        raise _too_large() from None
    return Context(prec=digits, Emax=EXACT.Emax, Emin=EXACT.Emin).plus(result)
