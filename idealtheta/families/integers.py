"""The functions of an integer, at given integers: finite products, divisor sums, Kronecker's symbol, p and τ."""

from collections.abc import Callable, Sequence
from fractions import Fraction
from math import factorial, prod

from flint import fmpz, fmpz_poly

from idealtheta.bounds import require
from idealtheta.families.trees import written_integer
from idealtheta.fields.integers import kronecker
from idealtheta.language import build
from idealtheta.language.tree import Call, Expr, Num
from idealtheta.series.products import euler_product
from idealtheta.series.qseries import Exponent

_COST_OF_A_FACTOR = 20  # in the units of the limit expanded_size
_LARGEST_FACTORED = 1 << 64


def _factors(count: int) -> range:
    require("expanded_size", _COST_OF_A_FACTOR * count, "the size of a finite product")
    return range(count)


def q_pochhammer(a: Expr, base: Expr, n: int) -> Expr:
    """(a; b)_n, which for n < 0 is 1/(a·bⁿ; b)_(−n)."""
    terms = (build.product(a, build.power(base, Num(k + min(n, 0)))) for k in _factors(abs(n)))
    side = build.ONE if n > 0 else build.MINUS_ONE
    return build.product(*(build.power(build.total((build.ONE, build.negative(t))), side) for t in terms))


def _plus(a: Expr, k: int) -> Expr:
    return build.number(a.value + k) if isinstance(a, Num) else build.total((a, Num(k)))


def rising_factorial(a: Expr, n: int) -> Expr | None:
    """a(a + 1)…(a + n − 1)."""
    return build.product(*(_plus(a, k) for k in _factors(n))) if n >= 0 else None


def binomial(a: Expr, k: int) -> Expr | None:
    """a(a − 1)…(a − k + 1)/k!, and 0 for k < 0 ≤ a. For two negative integers the conventions differ."""
    if k < 0:
        return build.ZERO if isinstance(a, Num) and a.value >= 0 else None
    falling = [_plus(a, -j) for j in _factors(k)]
    return build.product(build.number(Fraction(1, factorial(k))), *falling)


def _rising(a: Exponent, length: int) -> Exponent:
    top = prod(a.numerator + k * a.denominator for k in _factors(length))
    return top if a.denominator == 1 else Fraction(top, a.denominator**length)


def _ramanujan_tau(n: int) -> int:
    require("series_length", 8 * n, "the work for a value of tau")
    return int(fmpz_poly(euler_product(n)).pow_trunc(24, n)[n - 1]) if n > 0 else 0


def value_at(name: str, arguments: Sequence[Exponent]) -> Exponent | None:
    """A function at rational numbers, of which the whole ones are `int`. None says that it is not defined there."""
    match name, arguments:
        case "kronecker", [int(a), int(n)]:
            return kronecker(a, n)
        case "divides", [int(d), int(n)] if d:
            return int(n % d == 0)
        case "sigma", [int(k), int(n)] if k >= 0 and 0 < n < _LARGEST_FACTORED:
            require("exponent", k * n.bit_length(), "the length of a divisor sum")
            return int(fmpz(n).divisor_sigma(k))
        case "sigma", [_, Fraction() as x] if x > 0:
            return 0
        case "moebius" | "totient", [int(n)] if 0 < n < _LARGEST_FACTORED:
            return int(fmpz(n).moebius_mu() if name == "moebius" else fmpz(n).euler_phi())
        case "p" | "tau", [Fraction()]:
            return 0
        case "p", [int(n)]:
            require("series_length", n, "the argument of p")
            return int(fmpz(n).partitions_p()) if n >= 0 else 0
        case "tau", [int(n)]:
            return _ramanujan_tau(n)
        case "factorial", [int(n)] if n >= 0:
            return factorial(len(_factors(n)))
        case "poch", [a, int(n)] if n >= 0:
            return _rising(a, n)
        case "binomial", [a, int(k)] if k >= 0:
            return Fraction(_rising(a - k + 1, k), factorial(k))
        case "binomial", [a, int()] if a >= 0:
            return 0
    return None


_OF_A_LENGTH: dict[str, Callable[..., Expr | None]] = {
    "qpoch": q_pochhammer,
    "poch": rising_factorial,
    "binomial": binomial,
}


def value_of(call: Call) -> Expr | None:
    """The call as a number or a finite product, if its integers are given and lie where it is defined."""
    if call.name not in _OF_A_LENGTH:
        numbers = [x.value for x in call.args if isinstance(x, Num)]
        value = value_at(call.name, numbers) if len(numbers) == len(call.args) else None
        return None if value is None else build.number(value)
    *others, last = call.args
    if (length := written_integer(last)) == 0:  # the arguments must mean something all the same
        return build.product(*(build.power(x, last) for x in others))
    return None if length is None else _OF_A_LENGTH[call.name](*others, length)
