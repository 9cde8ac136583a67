"""Linear relations among monomials in modular functions: found modulo a prime, solved and proved over Q(ζ)."""

from collections.abc import Callable, Sequence
from fractions import Fraction
from functools import cached_property, reduce
from math import lcm, prod
from operator import mul
from typing import TypeAlias

from flint import fmpq, fmpq_mat, fmpq_poly, fmpz, fmpz_mat, nmod_mat

from idealtheta.atoms.combination import Quotient
from idealtheta.bounds import require
from idealtheta.fields import cyclotomic
from idealtheta.fields.cyclotomic import Cyclotomic, Number
from idealtheta.fields.lifting import UnluckyPrimeError, primes, with_lucky_prime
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


def _scaled(form: Quotient, c: Number) -> Quotient:
    factors = {with_least_roots(p): e for p, e in form.factors.items()}
    return Quotient(with_least_roots(form.numerator.scaled(c)), factors)


class Coordinates:
    """Functions u_1, u_2, …, each a Laurent monomial in the forms of a curve. For `series` they must be modular.

    A form with an irrational leading coefficient is divided by it first, which often leaves a rational series.
    """

    def __init__(self, curve: ModularCurve, basis: Sequence[Exponents]) -> None:
        self.curve, self.basis = curve, basis
        firsts = [leading_terms(form, 1) for form in curve.forms]
        heads = (first.leading_coefficient() for first in firsts)
        self._scalars = [cyclotomic.inverse(c) if isinstance(c, Cyclotomic) else 1 for c in heads]
        self.valuations = [first.valuation for first in firsts]
        self._forms = list(map(_scaled, curve.forms, self._scalars))

    @cached_property
    def field(self) -> CyclotomicField:
        """A field that holds every coefficient of the coordinates."""
        return field_of_series(self._forms)

    def in_forms(self, monomial: Exponents) -> Exponents:
        """A monomial in the coordinates as one in the forms."""
        return tuple(sum(map(mul, monomial, column)) for column in zip(*self.basis, strict=True))

    def unscaled(self, relation: CurveRelation) -> CurveRelation:
        """A relation among the forms as they are expanded, as one among the forms themselves."""
        return {m: prod(map(cyclotomic.power, self._scalars, m), start=c) for m, c in relation.items()}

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


class _SeriesMatrix:
    """Some series over Q(ζ_n) as a matrix over Z. Each has φ(n) rows: the coordinates of d·ζ_n^k·series, for k < φ(n)."""

    def __init__(self, series: Sequence[QSeries]) -> None:
        start, step, self._n = common_grid(list(series))
        step = common_step(step, 1)
        length = steps_below(series[0].precision - start, step)
        self._degree = degree = cyclotomic.cyclotomic_polynomial(self._n).degree()
        require_room(len(series) * length * degree**2)
        entries: list[int | fmpz] = []
        self._denominators: list[int] = []
        for s in series:
            vector = s.on_grid(start, step, self._n)
            self._denominators.append(lcm(*(int(p.denom()) for p in vector)))
            for k in range(degree):
                for p in vectors.collect(self._n, enumerate(vector, k)) if k else vector:
                    coefficients = (p * self._denominators[-1]).numer().coeffs()
                    entries += coefficients
                    entries += [0] * (length - len(coefficients))
        self._matrix = fmpz_mat(len(series) * degree, length * degree, entries)

    def independent(self, prime: int) -> list[int]:
        """The places of the series that do not depend on earlier ones modulo the prime."""
        rows = independent_rows(nmod_mat(self._matrix, prime))
        places = sorted({row // self._degree for row in rows})
        if len(rows) < self._degree * len(places):
            raise UnluckyPrimeError
        return places

    def _number(self, coordinates: Sequence[fmpq]) -> Number:
        return cyclotomic.from_polynomial(self._n, fmpq_poly(list(coordinates))) if self._n > 1 else coordinates[0]

    def combinations(self, wanted: Sequence[int], known: Sequence[int], prime: int) -> list[dict[int, Number]]:
        """Each wanted series as a combination of the known ones, all by their places. It is checked in every term."""
        rows, degree = self._matrix.tolist(), self._degree
        known_rows = [row for i in known for row in rows[i * degree : (i + 1) * degree]]
        solution = row_combinations(fmpz_mat(known_rows), fmpz_mat([rows[i * degree] for i in wanted]), prime)
        if solution is None:
            raise UnluckyPrimeError
        numerators, denominator = solution
        found = []
        for i, row in zip(wanted, (fmpq_mat(numerators) / denominator).tolist(), strict=True):
            numbers = {j: self._number(row[k * degree : (k + 1) * degree]) for k, j in enumerate(known)}
            found.append({j: c * fmpq(self._denominators[j], self._denominators[i]) for j, c in numbers.items() if c})
        return found


def relation_among(monomials: Sequence[Exponents], series: Sequence[QSeries], prime: int) -> CurveRelation:
    """The relation that writes the first monomial in the others, whose series are independent modulo the prime."""
    [combination] = _SeriesMatrix(series).combinations([0], range(1, len(series)), prime)
    return _relation(monomials, 0, combination)


def _relation(monomials: Sequence[Exponents], leading: int, combination: dict[int, Number]) -> CurveRelation:
    return {monomials[leading]: fmpq(1)} | {monomials[j]: -c for j, c in combination.items()}


def linear_relations(
    coordinates: Coordinates, monomials: Sequence[Exponents], choose: Callable[[list[Exponents]], list[Exponents]]
) -> tuple[list[Exponents], list[CurveRelation]]:
    """Of ascending monomials: the independent ones, and the relation to earlier ones of those chosen from the rest.

    Independence modulo a prime implies it over C. A relation holds exactly up to the valence bound, so it is proved.
    """
    matrix = _SeriesMatrix(coordinates.series(monomials))

    def solve(prime: int) -> tuple[list[Exponents], list[CurveRelation]]:
        places = matrix.independent(prime)
        dependent = sorted(set(range(len(monomials))) - set(places))
        wanted = list(map(monomials.index, choose([monomials[i] for i in dependent])))
        combinations = matrix.combinations(wanted, [i for i in places if i < max(wanted)], prime) if wanted else []
        relations = []
        for leading, combination in zip(wanted, combinations, strict=True):
            if any(place > leading for place in combination):
                raise UnluckyPrimeError
            relations.append(_relation(monomials, leading, combination))
        return [monomials[i] for i in places], relations

    return with_lucky_prime(solve, primes())
