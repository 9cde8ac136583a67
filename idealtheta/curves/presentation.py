"""Any functions of τ as quotients of polynomials in homogeneous ones, their pieces."""

from collections import Counter
from collections.abc import Iterable, Mapping
from math import prod
from typing import NamedTuple

from idealtheta.atoms.combination import ONE, Combination, Quotient
from idealtheta.atoms.grades import Q
from idealtheta.families.eisenstein import is_e2
from idealtheta.fields.cyclotomic import Number, inverse
from idealtheta.groebner import Polynomial, PolynomialRing
from idealtheta.modular.homogeneous import E2, Grade, Homogeneous, holomorphic_quotient, homogeneous, pieces
from idealtheta.samba.coefficients import field_of


class _Term(NamedTuple):
    """A number times the product of some named functions."""

    coefficient: Number
    names: tuple[str, ...]


def _with_constant_terms(value: Quotient) -> list[tuple[Combination, int]]:
    """The numerator and the factors, each factor divided by a term without zeros if it has one: a piece fewer."""
    numerator, factors = value.numerator, []
    for p, e in value.factors.items():
        units = (m for m, _ in p.sorted_terms() if all(a is Q or a.is_unit for a, _ in m))
        unit = ONE if ONE in p.terms else next(units, ONE)
        numerator = numerator.scaled(1, unit, -e)
        factors.append((p.scaled(1, unit, -1), -e))
    return [(numerator, 1), *factors]


class HomogeneousPresentation:
    """Functions as quotients of polynomials in homogeneous ones. A homogeneous function stands for itself."""

    def __init__(self, functions: Mapping[str, Quotient]) -> None:
        values = {name: holomorphic_quotient(value) for name, value in functions.items()}
        atoms = {a for value in values.values() for a in value.atoms() if is_e2(a)}
        self.e2 = e2 = min(atoms, key=lambda a: a.sort_key(), default=E2)
        graded = {name: homogeneous(value, e2) for name, value in values.items()}
        self._taken = set(functions)
        self.zeros = [name for name, f in graded.items() if f is not None and not f.form.numerator]
        self.homogeneous = {name: f for name, f in graded.items() if f is not None and f.form.numerator}
        self.quotients = {name: self._sums(values[name]) for name, f in graded.items() if f is None}

    def _sums(self, value: Quotient) -> list[tuple[list[_Term], int]]:
        """The numerator and then the factors of the denominator, each as a sum of terms, with its exponent."""
        return [
            ([self._term(*piece) for piece in pieces(p, self.e2).items()], e) for p, e in _with_constant_terms(value)
        ]

    def _term(self, grade: Grade, form: Combination) -> _Term:
        c, names = self._multiple(grade._replace(depth=0), form)
        if not grade.depth:
            return _Term(c, names)
        factor, e2 = self._multiple(Grade(depth=1), Combination.constant(1))
        return _Term(c * factor**grade.depth, names + e2 * grade.depth)

    def _multiple(self, grade: Grade, form: Combination) -> _Term:
        """A piece as a multiple of 1 or of a homogeneous function, which gets a name if it is new."""
        monomial, c = next(iter(form.terms.items()))
        if grade == Grade() and form.terms.keys() == {ONE}:
            return _Term(c, ())
        for name, known in self.homogeneous.items():
            if known.grade == grade and not known.form.factors and known.form.numerator.is_multiple_of(form):
                return _Term(c * inverse(known.form.numerator.terms[monomial]), (name,))
        name = self.fresh_name()
        self.homogeneous[name] = Homogeneous(grade, Quotient(form.scaled(inverse(c))))
        return _Term(c, (name,))

    def fresh_name(self) -> str:
        """A name for an auxiliary variable."""
        name = f"aux{len(self._taken)}"
        while name in self._taken:
            name += "x"
        self._taken.add(name)
        return name

    def ring(self, names: Iterable[str], more: Iterable[Number] = ()) -> PolynomialRing:
        """Polynomials in some names, over a field that holds the coefficients of the quotients and some more."""
        numbers = [c for parts in self.quotients.values() for terms, _ in parts for c, _ in terms]
        return PolynomialRing(names, field_of([*numbers, *more]))

    def fraction(self, name: str, ring: PolynomialRing) -> tuple[Polynomial, dict[Polynomial, int]]:
        """The numerator of a function and the factors of its denominator, in a ring that has all the pieces."""
        if name not in self.quotients:
            return ring(0 if name in self.zeros else name), {}

        def total(terms: list[_Term]) -> Polynomial:
            return sum((prod(map(ring, names), start=ring(c)) for c, names in terms), ring(0))

        (above, _), *below = self.quotients[name]
        factors: Counter[Polynomial] = Counter()
        for terms, e in below:
            factors[total(terms)] -= e
        return total(above), factors
