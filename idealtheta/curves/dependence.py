"""Linear relations among monomials in modular functions: found modulo a prime, solved and proved over Q(ζ)."""

from collections.abc import Callable, Sequence
from fractions import Fraction
from functools import cached_property, reduce
from math import lcm
from operator import mul
from typing import TypeAlias

from flint import fmpq, fmpq_mat, fmpz, fmpz_mat, nmod_mat

from idealtheta.atoms.combination import Quotient
from idealtheta.bounds import require
from idealtheta.fields import cyclotomic
from idealtheta.fields.cyclotomic import Cyclotomic, Number
from idealtheta.fields.lifting import primes
from idealtheta.fields.number_fields import CyclotomicField
from idealtheta.groebner.monomials import times_variable
from idealtheta.linalg.pivots import independent_rows
from idealtheta.linalg.systems import row_combinations
from idealtheta.modular.curve import Exponents, ModularCurve
from idealtheta.modular.cusp_expansion import leading_terms, spacing, with_least_roots
from idealtheta.samba.coefficients import field_of_series
from idealtheta.samba.tuples import words
from idealtheta.series import QSeries, vectors
from idealtheta.series.qseries import Exponent, common_grid, common_step, steps_below

CurveRelation: TypeAlias = dict[Exponents, Number]
WORDS_A_TERM = 40  # a matrix may fill this many times `expanded_size` machine words
_PROBES = (64, 16, 4, 1)  # a series is weighed by its start, one of so many parts
_SHORTEST_PROBE = 32


def require_room(size: int) -> None:
    """Refuse a matrix that fills too many machine words."""
    require("expanded_size", size // WORDS_A_TERM, "the size of the linear system for these relations")


def _power_product(series: Sequence[QSeries], exponents: Exponents, span: Fraction) -> QSeries:
    powers = (s**e for s, e in zip(series, exponents, strict=True) if e)
    return reduce(mul, powers, QSeries.from_terms([(0, 1)], span))


class Coordinates:
    """Functions u_1, u_2, …, each a Laurent monomial in the forms of a curve. For `series` they must be modular.

    A form with an irrational leading coefficient is divided by it first, which often leaves a rational series.
    """

    def __init__(self, curve: ModularCurve, basis: Sequence[Exponents]) -> None:
        self.curve, self.basis = curve, basis
        firsts = [leading_terms(form, 1) for form in curve.forms]
        heads = (first.leading_coefficient() for first in firsts)
        self.scalars = [cyclotomic.inverse(c) if isinstance(c, Cyclotomic) else 1 for c in heads]
        self.valuations = [first.valuation for first in firsts]
        self._forms = [
            Quotient(
                with_least_roots(form.numerator.scaled(c)), {with_least_roots(p): e for p, e in form.factors.items()}
            )
            for form, c in zip(curve.forms, self.scalars, strict=True)
        ]

    @cached_property
    def field(self) -> CyclotomicField:
        """A field that holds every coefficient of the coordinates."""
        return field_of_series(self._forms)

    def in_forms(self, monomial: Exponents) -> Exponents:
        """A monomial in the coordinates as one in the forms."""
        return tuple(sum(map(mul, monomial, column)) for column in zip(*self.basis, strict=True))

    def expansions(self, span: Fraction) -> list[QSeries]:
        """The coordinates, each known for this span from its first term."""
        forms = [leading_terms(form, steps_below(span, spacing(form))) for form in self._forms]
        return [_power_product(forms, exponents, span) for exponents in self.basis]

    def window(self, monomials: Sequence[Exponents]) -> tuple[Exponent, Fraction]:
        """The first exponent in the series of some monomials, and a precision past their valence bound."""
        in_forms = [self.in_forms(monomial) for monomial in monomials]
        start = min(sum(map(mul, exponents, self.valuations)) for exponents in in_forms)
        return start, Fraction(self.curve.bound(in_forms) // 1 + 1)

    def _require_room_for(self, count: int, highest: Exponents, span: Fraction) -> None:
        """Refuse so many series like that of one monomial. Its first terms are the shortest, so they tell early."""
        require_room(count * int(span))
        for parts in _PROBES:
            if parts == 1 or span > parts * _SHORTEST_PROBE:
                head = _power_product(self.expansions(span / parts), highest, span / parts)
                require_room(count * parts * words(head))

    def series(self, monomials: Sequence[Exponents]) -> list[QSeries]:
        """The series of monomials, past the valence bound. They start with 1, and each comes after its divisors."""
        start, precision = self.window(monomials)
        span = precision - start
        self._require_room_for(len(monomials), monomials[-1], span)
        coordinates = self.expansions(span)
        known = {monomials[0]: QSeries.from_terms([(0, 1)], span)}
        for monomial in monomials[1:]:
            i = max(i for i, e in enumerate(monomial) if e)
            known[monomial] = known[times_variable(monomial, i, -1)] * coordinates[i]
        assert all(series.precision >= precision for series in known.values())
        return [series.truncated(precision) for series in known.values()]


def _integer_matrix(series: Sequence[QSeries]) -> tuple[fmpz_mat, list[int], int]:
    """(M, d, n): the rows of M are the coordinates over Q of d_i·ζ_n^k·(series i), for each i and each k < φ(n)."""
    start, step, n = common_grid(list(series))
    step = common_step(step, 1)
    length, degree = steps_below(series[0].precision - start, step), cyclotomic.cyclotomic_polynomial(n).degree()
    require_room(len(series) * length * degree**2)
    entries: list[int | fmpz] = []
    denominators = []
    for s in series:
        vector = s.on_grid(start, step, n)
        denominators.append(lcm(*(int(p.denom()) for p in vector)))
        for k in range(degree):
            for p in vectors.collect(n, enumerate(vector, k)) if k else vector:
                coefficients = (p * denominators[-1]).numer().coeffs()
                entries += coefficients
                entries += [0] * (length - len(coefficients))
    return fmpz_mat(len(series) * degree, length * degree, entries), denominators, n


def _solved(rows: list[list[fmpz]], known: list[int], wanted: list[int], prime: int) -> list[list[fmpq]] | None:
    """The rows at the wanted places as combinations of those at the known ones, checked in every column."""
    solution = row_combinations(fmpz_mat([rows[i] for i in known]), fmpz_mat([rows[i] for i in wanted]), prime)
    if solution is None:
        return None
    numerators, denominator = solution
    return (fmpq_mat(numerators) / denominator).tolist()


def _number(coordinates: Sequence[fmpq], n: int) -> Number:
    """Σ x_j·ζ_n^j."""
    if n == 1:
        return coordinates[0]
    return cyclotomic.from_terms((Fraction(j, n), x) for j, x in enumerate(coordinates) if x)


def combination_of(wanted: QSeries, known: Sequence[QSeries], prime: int) -> list[Number] | None:
    """The c_i with wanted = Σ c_i·known_i in every term. None if there are none, or if the prime is unlucky."""
    matrix, (denominator, *denominators), n = _integer_matrix([wanted, *known])
    degree = matrix.nrows() // (1 + len(known))
    solution = _solved(matrix.tolist(), list(range(degree, matrix.nrows())), [0], prime)
    if solution is None:
        return None
    return [
        _number(solution[0][i * degree : (i + 1) * degree], n) * fmpq(d, denominator)
        for i, d in enumerate(denominators)
    ]


def linear_relations(
    coordinates: Coordinates, monomials: Sequence[Exponents], choose: Callable[[list[Exponents]], list[Exponents]]
) -> tuple[list[Exponents], list[CurveRelation]]:
    """Of ascending monomials: the independent ones, and the relation to earlier ones of those chosen from the rest.

    Independence modulo a prime implies it over C. A relation holds exactly up to the valence bound, so it is proved.
    """
    matrix, denominators, n = _integer_matrix(coordinates.series(monomials))
    degree = matrix.nrows() // len(monomials)
    for prime in primes():
        known = independent_rows(nmod_mat(matrix, prime))
        places = sorted({row // degree for row in known})
        if len(known) < degree * len(places):
            continue
        independent = [monomials[i] for i in places]
        leading = choose([monomials[i] for i in sorted(set(range(len(monomials))) - set(places))])
        if not leading:
            return independent, []
        wanted = [monomials.index(monomial) for monomial in leading]
        known = [row for row in known if row < degree * max(wanted)]
        solution = _solved(matrix.tolist(), known, [degree * i for i in wanted], prime)
        if solution is None:
            continue
        relations: list[CurveRelation] = []
        for i, row in zip(wanted, solution, strict=True):
            relations.append({monomials[i]: fmpq(denominators[i])})
            for place, k in zip(places, range(0, len(row), degree), strict=False):
                if c := _number(row[k : k + degree], n):
                    relations[-1][monomials[place]] = -c * denominators[place]
        if all(not any(row[degree * sum(p < i for p in places) :]) for i, row in zip(wanted, solution, strict=True)):
            return independent, relations
    raise AssertionError("only finitely many primes are unlucky")
