"""Guesses at the closed form of a series in a modular function. Its differential equation then proves one."""

from collections.abc import Iterator
from contextlib import suppress
from fractions import Fraction
from itertools import pairwise

from flint import fmpq, fmpq_poly

from idealtheta.errors import IdealThetaError
from idealtheta.families.hypergeometric.calculus import rate
from idealtheta.families.hypergeometric.equations import small_argument
from idealtheta.families.hypergeometric.expansions import expanded, past, series_in
from idealtheta.families.hypergeometric.occurrences import occurrences, replaced
from idealtheta.families.hypergeometric.series import HypergeometricSeries, Occurrence
from idealtheta.families.trees import as_power, unit_of
from idealtheta.fields.cyclotomic import fraction
from idealtheta.language import build
from idealtheta.language.shapes import terms_of
from idealtheta.language.tree import Call, Expr, Mul, Nome, Num, Pow, Statement, Sym, walk
from idealtheta.series import QSeries
from idealtheta.series.euler import moebius_inverse, rational_exponents

_TERMS = 48
_UNKNOWN = Sym("the series")
_LARGEST_EXPONENT = 200


def _eta_quotient(series: QSeries) -> Expr | None:
    """∏ (q^d; q^d)^r, if the first terms suggest it. Each d is a multiple of the step of the series."""
    step = Fraction(series.step)
    numbers = [series.coefficient(k * step) for k in range(_TERMS) if k * step < series.precision]
    coefficients = [fmpq(c) for c in numbers if isinstance(c, int | fmpq)]
    if len(coefficients) < len(numbers):
        return None
    values = moebius_inverse(rational_exponents(fmpq_poly(coefficients), len(coefficients)))
    exponents = {d: r for d, r in enumerate(values) if r}
    if any(4 * d > 3 * len(coefficients) or abs(r) > _LARGEST_EXPONENT for d, r in exponents.items()):
        return None
    euler = {d: Call("f", (build.negative(build.q_power(d * step)),)) for d in exponents}
    return build.product(*(build.power(euler[d], build.number(fraction(r))) for d, r in exponents.items()))


def _factors(node: Expr, e: Fraction = Fraction(1)) -> Iterator[tuple[Expr, Fraction]]:
    if isinstance(node, Mul) and e.denominator == 1:
        for factor in node.factors:
            yield from _factors(factor, e)
    elif isinstance(node, Pow) and e.denominator == 1 and (power := as_power(node)):
        yield from _factors(power[0], e * power[1])
    else:
        yield node, e


def _collected(node: Expr, e: Fraction = Fraction(1)) -> Expr:
    """A power of a product, taken factor by factor and with like factors joined, so that π and signs cancel."""
    exponents: dict[Expr, Fraction] = {}
    number = Fraction(1)
    for base, power in _factors(node):
        if isinstance(base, Num) and base.value and power.denominator == 1:
            number *= Fraction(base.value) ** int(power)
        else:
            exponents[base] = exponents.get(base, Fraction(0)) + power
    whole = build.product(build.number(number), *(build.power(x, build.number(k)) for x, k in exponents.items() if k))
    return build.power(whole, build.number(e))


def _solved(left: Expr, right: Expr) -> Expr | None:
    """The unknown, if the equation holds it once, in a power that is a factor of a term."""
    difference = build.total((left, *map(build.negative, terms_of(right))))
    terms = terms_of(difference)
    holding = [term for term in terms if _UNKNOWN in walk(term)]
    if len(holding) != 1:
        return None
    factors = list(_factors(holding[0]))
    e = sum(power for base, power in factors if base == _UNKNOWN)
    cofactors = [build.power(base, build.number(-power)) for base, power in factors if base != _UNKNOWN]
    rest = build.total(build.negative(term) for term in terms if term is not holding[0])
    value = build.product(rest, *cofactors)
    return _collected(value, 1 / Fraction(e)) if e and _UNKNOWN not in walk(value) else None


def _by_wronskian(series: HypergeometricSeries, x: Expr, order: Fraction) -> Expr | None:
    """If τ times the series is a second solution, the Wronskian gives the square of ₂F₁(a, b; 1), or Clausen's ₃F₂."""
    if set(series.lower) != {1} or len(series.upper) not in (2, 3):
        return None
    e = sum(series.upper) if len(series.upper) == 2 else Fraction(1, 2)
    form = build.product(build.number(1 / order), rate(x), build.power(build.minus(build.ONE, x), build.number(-e)))
    return Call("sqrt", (form,)) if len(series.upper) == 2 else form


def _guesses(node: Expr, found: Occurrence, statement: Statement, x: Expr, target: QSeries) -> Iterator[Expr | None]:
    yield _eta_quotient(target)
    start = past(x, statement.nome, 0)
    yield Call("a", (build.q_power(start.valuation),))
    if x is found.argument and len(found.weights) == 1:
        sides = [replaced(side, {node: found.value([_UNKNOWN])}) for side in statement.sides]
        yield from (_solved(left, right) for left, right in pairwise(sides))
    yield _by_wronskian(found.series, x, Fraction(start.valuation, unit_of(statement.nome)))


def _agrees(guess: Expr, target: QSeries, nome: Nome, span: Fraction) -> bool:
    with suppress(IdealThetaError):
        return (expanded(guess, nome, span) - target).is_zero()
    return False


def closed_forms(node: Expr, found: Occurrence, statement: Statement) -> Iterator[Expr]:
    """Expressions whose first terms are those of the series at its `small_argument`."""
    x = small_argument(found, statement.nome)
    order = Fraction(past(x, statement.nome, 0).valuation)
    target = series_in(found.series, expanded(x, statement.nome, _TERMS * order))
    for guess in _guesses(node, found, statement, x, target):
        if guess is not None and not occurrences(guess) and _agrees(guess, target, statement.nome, 8 * order):
            yield guess
