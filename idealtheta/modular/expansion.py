"""q-expansions of polynomials in the atoms, to any precision."""

from collections import OrderedDict
from collections.abc import Callable, Hashable
from fractions import Fraction
from math import isqrt

from flint import fmpq_poly

from idealtheta.atoms.atom import Atom, Monomial, Q
from idealtheta.atoms.combination import Combination, Quotient
from idealtheta.bounds import require
from idealtheta.errors import InvalidInputError, UnsupportedError
from idealtheta.families.thetas import without_weierstrass
from idealtheta.fields.cyclotomic import rational, root_of_unity
from idealtheta.progress import Progress
from idealtheta.series import PrecisionError, QSeries, vectors
from idealtheta.series.products import euler_product, pochhammer
from idealtheta.series.qseries import Exponent, common_step, steps_below

_EISENSTEIN_FACTORS = {2: -24, 4: 240, 6: -504}
_REMEMBERED = 512
_longest: OrderedDict[Hashable, QSeries] = OrderedDict()


def _remembered(key: Hashable, precision: Exponent, compute: Callable[[], QSeries]) -> QSeries:
    """A series cut to this precision; the longest ones of the latest keys are kept."""
    series = _longest.pop(key, None)
    if series is None or series.precision < precision:
        series = compute()
    _longest[key] = series
    if len(_longest) > _REMEMBERED:
        _longest.popitem(last=False)
    return series.truncated(precision)


def _at_argument(polynomial: fmpq_poly, a: Atom, precision: Exponent) -> QSeries:
    """q^valuation times a polynomial in e(shift)·q^scale."""
    n, vector = a.shift.denominator, (polynomial,)
    if n > 1:
        coefficients = polynomial.coeffs()
        classes = (fmpq_poly(coefficients[k::n]).numer().inflate(n).left_shift(k) for k in range(n))
        twisted = vectors.collect(n, ((k * a.shift.numerator, fmpq_poly(p)) for k, p in enumerate(classes)))
        return QSeries(twisted, a.valuation, a.scale, precision, n)
    return QSeries(vector, a.valuation, a.scale, precision)


def _eta(a: Atom, precision: Exponent) -> QSeries:
    return _at_argument(fmpq_poly(euler_product(steps_below(precision - a.valuation, a.scale))), a, precision)


def _eisenstein(a: Atom, precision: Exponent) -> QSeries:
    length = steps_below(precision, a.scale)
    coefficients = [1] + [0] * length
    for d in range(1, length):
        summand = _EISENSTEIN_FACTORS[a.order] * d ** (a.order - 1)
        for multiple in range(d, length, d):
            coefficients[multiple] += summand
    return _at_argument(fmpq_poly(coefficients), a, precision)


def _theta(a: Atom, precision: Exponent) -> QSeries:
    reach = isqrt(2 * steps_below(precision, a.scale)) + 2
    terms = []
    for m in range(-reach, reach + 1):
        growth = Fraction(m * m, 2) + m * a.alpha
        c = root_of_unity((a.shift * growth + m * a.beta) % 1) * rational((m + a.alpha) ** a.order)
        terms.append((a.valuation + a.scale * growth, c))
    return QSeries.from_terms(terms, precision)


def _pochhammer(a: Atom, precision: Exponent) -> QSeries:
    step = common_step(a.alpha, a.scale)
    polynomial = pochhammer(a.alpha // step, a.scale // step, max(1, steps_below(precision, step)))
    return QSeries((fmpq_poly(polynomial),), 0, step, precision)


def _sift(a: Atom, precision: Exponent) -> QSeries:
    ratio = Fraction(a.scale, a.order)
    inner = precision / ratio
    body = _remembered(a.body, inner, lambda: expand_monomial(a.body, inner))
    return body.sifted(a.order, a.alpha).rescaled(ratio)


def _opaque(a: Atom, precision: Exponent) -> QSeries:
    body = expand_quotient(a.body, a.order * precision + a.alpha)
    if fractional := [e for e, _ in body.terms() if e % 1]:
        raise InvalidInputError(f"sift takes a series in whole powers of q, and this one has q^({fractional[0]})")
    return body.sifted(a.order, a.alpha).shifted(-a.alpha).rescaled(Fraction(1, a.order))


def _weierstrass(a: Atom, precision: Exponent) -> QSeries:
    return expand(without_weierstrass(Combination.of(a)), precision)


_SERIES = {
    "eta": _eta,
    "eisenstein": _eisenstein,
    "theta": _theta,
    "poch": _pochhammer,
    "sift": _sift,
    "opaque": _opaque,
    "wp": _weierstrass,
}


def has_series(atoms: set[Atom]) -> bool:
    """Whether these atoms are all series in q alone."""
    return all(a is Q or (a.kind in _SERIES and not a.form) for a in atoms)


def _atom_power(a: Atom, e: int, span: Exponent) -> QSeries:
    if not has_series({a}):
        raise UnsupportedError("only functions of q or tau alone have a q-expansion with constant coefficients")
    precision = a.valuation + span
    if e < 0:  # the n-th coefficient of an inverse product has about 4·√(|e|·n) bits
        length = steps_below(span, a.scale)
        require(
            "series_length", length * isqrt(-e * length) // 256, "the length of a series, weighed by its coefficients,"
        )
    series = _remembered(a, precision, lambda: _SERIES[a.kind](a, precision))
    return series if e == 1 else _remembered((a, e), e * a.valuation + span, lambda: series**e)


def lowest_exponent(monomial: Monomial) -> Exponent:
    """Where the series of a monomial is expected to start: exact for units, and a lower bound if it is holomorphic."""
    return sum(Fraction(e, 24) if a is Q else e * a.valuation for a, e in monomial)


def _until_precise(precision: Exponent, span: Exponent, attempt: Callable[[Exponent], QSeries]) -> QSeries:
    """Widen the span of an attempt until it reaches the precision. Only a divisor of unknown order makes it fall short."""
    while True:
        try:
            series = attempt(span)
        except PrecisionError:
            span *= 2
            continue
        if series.precision >= precision:
            return series.truncated(precision)
        span += precision - series.precision


def expand_monomial(monomial: Monomial, precision: Exponent) -> QSeries:
    """The series of a monomial up to O(q^precision)."""
    outside = Fraction(dict(monomial).get(Q, 0), 24)
    factors = sorted((pair for pair in monomial if pair[0] is not Q), key=lambda pair: -pair[0].scale)
    if not factors:
        return QSeries.from_terms([(outside, 1)], precision)

    def attempt(span: Exponent) -> QSeries:
        series = _atom_power(*factors[0], span)
        for a, e in factors[1:]:
            series = series * _atom_power(a, e, span)
        return series.shifted(outside) if outside else series

    return _until_precise(precision, max(precision - lowest_exponent(monomial), factors[-1][0].scale), attempt)


def expand(p: Combination, precision: Exponent) -> QSeries:
    """The series of a polynomial up to O(q^precision)."""
    summands: list[QSeries] = []
    with Progress("expanding") as progress:
        for monomial, c in p.terms.items():
            summands.append(expand_monomial(monomial, precision) * c)
            progress.update(f"term {len(summands)} of {len(p.terms)}")
    return QSeries.sum(summands) if summands else QSeries.from_terms((), precision)


def start_of(p: Combination) -> Exponent:
    """The least `lowest_exponent` of the terms."""
    return min(map(lowest_exponent, p.terms), default=0)


def finest_step(*polynomials: Combination) -> Exponent:
    """The finest spacing of the exponents of q in any one special function; 1 if there is none."""
    atoms = {a for p in polynomials for a in p.atoms() if a.kind not in ("q", "exp", "symbol")}
    return min((common_step(a.alpha, a.scale) if a.kind == "poch" else a.step for a in atoms), default=1)


def expand_quotient(value: Quotient, precision: Exponent) -> QSeries:
    """The series of a quotient up to O(q^precision). No factor of its denominator may be the zero function."""
    if not value.factors:
        return expand(value.numerator, precision)

    def attempt(span: Exponent) -> QSeries:
        series = expand(value.numerator, start_of(value.numerator) + span)
        for factor, e in value.factors.items():
            series = series * expand(factor, start_of(factor) + span) ** -e
        return series

    start = start_of(value.numerator) - sum(e * start_of(factor) for factor, e in value.factors.items())
    return _until_precise(precision, max(precision - start, 1), attempt)


def first_terms(p: Combination, end: Exponent) -> QSeries:
    """The series of p at growing precisions, until it shows a non-zero term or reaches O(q^end)."""
    start, span = start_of(p), 32 * finest_step(p)
    while True:
        precision = end if start + 2 * span > end else start + span
        series = expand(p, precision)
        if precision == end or not series.is_zero():
            return series
        span *= 4


def first_term(p: Combination) -> QSeries:
    """The series of p, far enough to show a term. If p is zero, that ends at the limit on the length of a series."""
    span = 1
    while (head := expand(p, start_of(p) + span)).is_zero():
        span *= 4
    return head
