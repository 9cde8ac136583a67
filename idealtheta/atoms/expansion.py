"""q-expansions of polynomials in the atoms, to any precision."""

from collections.abc import Callable, Hashable
from fractions import Fraction
from math import isqrt

from idealtheta.atoms.atom import Atom, Monomial
from idealtheta.atoms.combination import Combination, Quotient
from idealtheta.atoms.grades import Q, power_of_q, without_q
from idealtheta.bounds import cached_under_limits, require
from idealtheta.errors import UnsupportedError
from idealtheta.progress import Progress
from idealtheta.series import PrecisionError, QSeries
from idealtheta.series.qseries import Exponent, steps_below


class _Shelf:
    """The place of one long series. Threads may overwrite each other's; what each reads there is complete."""

    series: QSeries | None = None


@cached_under_limits(512)
def _shelf(key: Hashable) -> _Shelf:
    return _Shelf()


def remembered(key: Hashable, precision: Exponent, compute: Callable[[], QSeries]) -> QSeries:
    """A series cut to this precision; the longest ones of the latest keys are kept."""
    shelf = _shelf(key)
    series = shelf.series
    if series is None or series.precision < precision:
        series = shelf.series = compute()
    return series.truncated(precision)


def has_series(atoms: set[Atom]) -> bool:
    """Whether these atoms are all series in q alone."""
    return all(a.is_series for a in atoms)


def divides_by_zeros(p: Combination) -> bool:
    """Whether a term divides by an atom that may have zeros. The coefficients then tend to grow exponentially."""
    return any(e < 0 and not a.is_unit and a is not Q for monomial in p.terms for a, e in monomial)


def _require_room_for_inverse(a: Atom, e: int, span: Exponent) -> None:
    """The n-th coefficient of an inverse product has about 4·√(|e|·n) bits."""
    length = steps_below(span, a.scale)
    require("series_length", length * isqrt(-e * length) // 256, "the length of a series, weighed by its coefficients,")


def _atom_power(a: Atom, e: int, span: Exponent) -> QSeries:
    if not a.is_series:
        raise UnsupportedError("only functions of q or tau alone have a q-expansion with constant coefficients")
    precision = a.valuation + span
    series = remembered(a, precision, lambda: a.series(precision))
    return series if e == 1 else remembered((a, e), e * a.valuation + span, lambda: series**e)


def lowest_exponent(monomial: Monomial) -> Exponent:
    """Where the series of a monomial is expected to start: exact for units, and a lower bound if it is holomorphic."""
    return sum(Fraction(e, 24) if a is Q else e * a.valuation for a, e in monomial)


def until_precise(precision: Exponent, span: Exponent, attempt: Callable[[Exponent], QSeries]) -> QSeries:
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
    outside = power_of_q(monomial)
    factors = sorted(without_q(monomial), key=lambda pair: -pair[0].scale)
    if not factors:
        return QSeries.from_terms([(outside, 1)], precision)

    def attempt(span: Exponent) -> QSeries:
        for a, e in factors:
            if e < 0 and a.is_series:
                _require_room_for_inverse(a, e, span)
        series = _atom_power(*factors[0], span)
        for a, e in factors[1:]:
            series = series * _atom_power(a, e, span)
        return series.shifted(outside) if outside else series

    return until_precise(precision, max(precision - lowest_exponent(monomial), factors[-1][0].scale), attempt)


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


def start_of_quotient(value: Quotient) -> Exponent:
    """Where its series starts if no first terms cancel."""
    return start_of(value.numerator) - sum(e * start_of(factor) for factor, e in value.factors.items())


def finest_step(*polynomials: Combination) -> Exponent:
    """The finest spacing of the exponents of q in any one special function; 1 if there is none."""
    return min((a.step for p in polynomials for a in p.atoms() if not a.is_grade), default=1)


def expand_quotient(value: Quotient, precision: Exponent) -> QSeries:
    """The series of a quotient up to O(q^precision). No factor of its denominator may be the zero function."""
    if not value.factors:
        return expand(value.numerator, precision)

    def attempt(span: Exponent) -> QSeries:
        series = expand(value.numerator, start_of(value.numerator) + span)
        for factor, e in value.factors.items():
            series = series * expand(factor, start_of(factor) + span) ** -e
        return series

    return until_precise(precision, max(precision - start_of_quotient(value), 1), attempt)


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
