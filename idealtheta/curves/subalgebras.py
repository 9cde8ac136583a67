"""Whether a function is a polynomial in others: yes by solving in rising degree, and no by the grading, a cusp, a
substitution or the ideal of relations."""

from collections.abc import Mapping, Sequence
from fractions import Fraction
from math import gcd
from operator import mul
from typing import NamedTuple

from idealtheta.atoms.combination import Quotient
from idealtheta.bounds import require
from idealtheta.curves.completion import FIRST_ALLOWANCE, IdealCompletion
from idealtheta.curves.dependence import CurveRelation
from idealtheta.curves.expansions import Chart, Forms, FormsModPrime
from idealtheta.curves.fibres import Fibre
from idealtheta.curves.graded import polynomial_of
from idealtheta.curves.ideals import relation_ideal
from idealtheta.curves.invariance import is_moved
from idealtheta.curves.mixed import MixedSearch
from idealtheta.curves.presentation import HomogeneousPresentation
from idealtheta.curves.search import RelationSearch, first_difference
from idealtheta.curves.staircase import Staircase
from idealtheta.errors import LimitError
from idealtheta.fields.cyclotomic import inverse
from idealtheta.fields.lifting import UnluckyPrimeError
from idealtheta.groebner import Polynomial, PolynomialRing, block
from idealtheta.groebner.monomials import degrevlex
from idealtheta.modular.curve import Exponents
from idealtheta.modular.homogeneous import Homogeneous, holomorphic_quotient, pieces
from idealtheta.progress import Progress
from idealtheta.samba.coefficients import coefficients_of, field_of

_MIXED_MONOMIALS, _MIXED_DEGREES = 300, 12  # the search before an elimination
_NO_MONOMIAL = "no monomial in them has its weight, its multiplier and its powers of q and E2"
_NO_LEADER = "no relation has the function alone as its leading monomial"
_LOW_DEGREE = 100  # an answer up to here is found whatever the highest degree is
_SOLVED = "the polynomial is its normal form"


class Answer(NamedTuple):
    """The polynomial, in normal form for degrevlex, or None; and the reason."""

    polynomial: Polynomial | None
    reason: str


def _too_low(degree: int) -> Answer:
    reason = f"the monomials of its weight and its powers of q and E2 have degree at most {degree}"
    return Answer(None, f"{reason}, and it is independent of them")


def _order_too_low(forms: Forms, fibre: Fibre) -> str | None:
    """A cusp at which the first form has a lower order than any monomial of its grade in the others.

    At ∞ all orders are exact. Elsewhere that of a product is, and those of forms without a denominator are lower bounds.
    """
    curve, first = forms.curve, forms.curve.forms[0]
    orders: list[Sequence[Fraction | int]] = [forms.coordinates.valuations]
    is_product = len(first.numerator.terms) == 1 and all(a.is_unit for a in first.atoms())
    if is_product and not any(form.factors for form in curve.forms):
        orders += list(zip(*curve.divisors, strict=True))[1:]
    for cusp, (order, *others) in zip(curve.group.cusps, orders, strict=False):
        if (least := fibre.least(others)) is not None and order < least:
            where = "infinity" if cusp.c == 0 else "a finite cusp"
            return f"its order at {where} is lower than that of every monomial of its weight and its power of q"
    return None


class _Decision:
    """For forms F, x_1, x_2, …, whether F is a polynomial in the x_i."""

    def __init__(self, residues: FormsModPrime, names: Sequence[str], progress: Progress) -> None:
        self._residues, self._forms = residues, residues.forms
        self._names, self._progress = names, progress
        self._function = self._forms.variables[0]
        self._chart = Chart(residues, self._forms.variables)
        self._without = RelationSearch(residues, lambda _: None)
        self._without.staircase.add(self._function)
        self._degree = -1

    def _answer(self, relation: CurveRelation) -> Answer:
        factor = -inverse(relation[self._function])
        terms = {monomial[1:]: c * factor for monomial, c in relation.items() if not monomial[0]}
        return Answer(polynomial_of(self._names, terms), _SOLVED)

    def _next_degree(self) -> Answer | None:
        """The monomials of F's class are made independent, with proof; so if F is independent of them, that is proved."""
        self._degree += 1
        self._progress.update(f"degree {self._degree}")
        grade = (self._degree, *self._forms.grades.variables[0][1:])
        self._without.examine(grade)
        monomials = self._without.staircase.standard(grade)
        if (others := self._chart.dependent([*monomials, self._function]).get(self._function)) is None:
            return None
        return self._answer(self._forms.relation(self._function, others, self._residues.prime))

    def up_to(self, highest: int) -> Answer:
        """Where no monomial of F's class has a higher degree."""
        while self._degree < highest:
            if self._degree == _LOW_DEGREE:
                require("expanded_size", highest**2 // 50, f"the cost of the monomials up to degree {highest}")
            if answer := self._next_degree():
                return answer
        return _too_low(highest)

    def in_any_degree(self) -> Answer:
        """Rising degrees take turns with attempts at the ideal of all relations, F included."""
        search = RelationSearch(self._residues, lambda _: None)
        completion = IdealCompletion(search, self._progress.update)
        allowance = FIRST_ALLOWANCE
        while True:
            end = self._without.cost + allowance
            try:
                while self._without.cost < end:
                    if answer := self._next_degree():
                        return answer
            except LimitError:
                completion.finish()
                return self._by_elimination(search.staircase)
            if completion.attempt(4 * allowance):
                return self._by_elimination(search.staircase)
            allowance *= 2

    def _by_elimination(self, known: Staircase) -> Answer:
        """Find the leading monomials for an order that ranks F above all else, until they have the known Hilbert series.

        The ideal is homogenized by h, and F is a polynomial exactly if some F·h^k is one of them. Those without F are
        proved, so the other monomials without F span the algebra; and monomials that are standard modulo the prime
        are independent.
        """
        forms, grades, prime = self._forms, self._forms.grades, self._residues.prime
        staircase = Staircase(grades, [*grades.variables, grades.one], grades.apart)
        chart = Chart(self._residues, [*forms.variables, (0,) * forms.size])

        def rank(monomial: Exponents) -> tuple[int, ...]:
            return monomial[0], *degrevlex(monomial[1:])

        while excess := first_difference(staircase.numerator(), known.numerator()):
            for grade, count in excess.items():
                self._progress.update(f"elimination in degree {grade[0]}")
                dependent = chart.dependent(sorted(staircase.standard(grade), key=rank))
                if len(dependent) != count:
                    raise UnluckyPrimeError
                for monomial, others in dependent.items():
                    staircase.add(monomial)
                    if monomial[:-1] == self._function or not monomial[0]:
                        relation = forms.relation(monomial[:-1], [other[:-1] for other in others], prime)
                        if monomial[0]:
                            return self._answer(relation)
        return Answer(None, _NO_LEADER)


def _of_homogeneous(f: Homogeneous, generators: Mapping[str, Homogeneous]) -> Answer:
    forms = Forms([f, *generators.values()])
    fibre = Fibre([g.grade for g in generators.values()], f.grade)
    if fibre.is_empty or gcd(*(exponents[0] for exponents in forms.lattice)) != 1:
        return Answer(None, _NO_MONOMIAL)
    if reason := _order_too_low(forms, fibre):
        return Answer(None, reason)
    highest = fibre.highest_degree()
    if highest is None and is_moved(f.form, [g.form for g in generators.values()]):
        return Answer(None, "a modular substitution fixes each of them and does not fix it")

    def decide(residues: FormsModPrime) -> Answer:
        with Progress("express") as progress:
            decision = _Decision(residues, list(generators), progress)
            return decision.in_any_degree() if highest is None else decision.up_to(highest)

    return forms.modulo_a_prime(decide)


def _of_pieces(summands: Sequence[Homogeneous], generators: Mapping[str, Homogeneous]) -> Answer:
    """The algebra of homogeneous functions is graded, so it holds a sum exactly if it holds each piece."""
    polynomials = []
    for summand in summands:
        polynomial, reason = _of_homogeneous(summand, generators)
        if polynomial is None:
            return Answer(None, reason if len(summands) == 1 else f"a homogeneous piece of it is none, as {reason}")
        polynomials.append(polynomial)
    ring = PolynomialRing(generators, field_of(coefficients_of(polynomials)))
    return Answer(sum(map(ring, polynomials), ring(0)), _SOLVED)


def _degree(p: Polynomial, degrees: Sequence[Fraction]) -> Fraction | None:
    """The one degree of all its terms, for variables of these degrees; None if there is no such thing."""
    found = {sum(map(mul, m, degrees), Fraction(0)) for m, _ in p.terms()}
    return found.pop() if len(found) == 1 else None


def _degree_of_fraction(
    above: Polynomial, below: Mapping[Polynomial, int], degrees: Sequence[Fraction]
) -> Fraction | None:
    total = Fraction(0)
    for p, e in [(above, -1), *below.items()]:
        if (degree := _degree(p, degrees)) is None:
            return None
        total -= e * degree
    return total


def _common_grades(presentation: HomogeneousPresentation, names: Sequence[str]) -> list[list[Fraction]]:
    """For each function its power of q and its weight, with 2 for E2, as far as all are homogeneous for those."""
    ring = presentation.ring(presentation.homogeneous)
    grades = [f.grade for f in presentation.homogeneous.values()]
    fractions = [presentation.fraction(name, ring) for name in names]
    powers_of_q, weights = [grade.q for grade in grades], [grade.weight + 2 * grade.depth for grade in grades]
    columns = [[Fraction(0)] * len(names)]
    for degrees in (powers_of_q, weights):
        found = (_degree_of_fraction(above, below, degrees) for above, below in fractions)
        column = [degree for degree in found if degree is not None]
        if len(column) == len(names):
            columns.append(column)
    return [list(row) for row in zip(*columns, strict=True)]


def _of_mixed(presentation: HomogeneousPresentation, name: str, functions: Mapping[str, Quotient]) -> Answer:
    names = [other for other in functions if other != name and other not in presentation.zeros]
    target, *grades = _common_grades(presentation, [name, *names])
    fibre = Fibre(grades, target)
    if fibre.is_empty:
        return Answer(None, _NO_MONOMIAL)
    with Progress("express") as progress:
        highest, search = fibre.highest_degree(), MixedSearch(presentation, names, progress)
        while highest is not None or (search.searched < _MIXED_MONOMIALS and search.degree < _MIXED_DEGREES):
            if (polynomial := search.polynomial_for(name)) is not None:
                return Answer(polynomial, _SOLVED)
            if search.degree == highest:
                return _too_low(search.degree)
            search.next_degree()
    ideal = relation_ideal(functions, block((1, "lex"), (len(functions) - 1, "degrevlex")))
    remainder = ideal.normal_form(name)
    if any(monomial[0] for monomial, _ in remainder.terms()):
        return Answer(None, _NO_LEADER)
    return Answer(remainder, _SOLVED)


def polynomial_in(f: Quotient, generators: Mapping[str, Quotient]) -> Answer:
    """Decide whether a function is a polynomial in some others."""
    name = "F" * (1 + max(map(len, generators)))
    functions = {name: f, **generators}
    presentation = HomogeneousPresentation(functions)
    if name in presentation.zeros:
        return Answer(PolynomialRing(generators)(0), _SOLVED)
    graded = {other: presentation.homogeneous[other] for other in generators if other in presentation.homogeneous}
    if graded and presentation.quotients.keys() <= {name}:
        if not presentation.quotients:
            return _of_pieces([presentation.homogeneous[name]], graded)
        if not (value := holomorphic_quotient(f)).factors:
            found = pieces(value.numerator, presentation.e2)
            return _of_pieces([Homogeneous(grade, Quotient(form)) for grade, form in found.items()], graded)
    return _of_mixed(presentation, name, functions)
