"""The ideal of all polynomial relations among any functions of τ, by elimination of their homogeneous pieces."""

from collections.abc import Mapping, Sequence
from math import prod
from typing import NamedTuple

from idealtheta.atoms.combination import ONE, Combination, Quotient
from idealtheta.atoms.grades import Q
from idealtheta.curves.graded import homogeneous_ideal
from idealtheta.families.eisenstein import is_e2
from idealtheta.fields.cyclotomic import Number, inverse
from idealtheta.groebner import Ideal, Polynomial, PolynomialRing
from idealtheta.groebner.orders import Order
from idealtheta.modular.homogeneous import E2, Grade, Homogeneous, holomorphic_quotient, homogeneous, pieces
from idealtheta.samba.coefficients import coefficients_of, field_of, in_smallest_field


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


class _Presentation:
    """Functions as quotients of polynomials in homogeneous ones. A homogeneous function stands for itself."""

    def __init__(self, functions: Mapping[str, Quotient]) -> None:
        values = {name: holomorphic_quotient(value) for name, value in functions.items()}
        atoms = {a for value in values.values() for a in value.atoms() if is_e2(a)}
        e2 = min(atoms, key=lambda a: a.sort_key(), default=E2)
        graded = {name: homogeneous(value, e2) for name, value in values.items()}
        self._taken = set(functions)
        self.zeros = [name for name, f in graded.items() if f is not None and not f.form.numerator]
        self.homogeneous = {name: f for name, f in graded.items() if f is not None and f.form.numerator}
        self.quotients = {
            name: [
                ([self._term(*piece) for piece in pieces(p, e2).items()], e)
                for p, e in _with_constant_terms(values[name])
            ]
            for name, f in graded.items()
            if f is None
        }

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


def _eliminated(generators: list[Polynomial], gone: list[str], target: PolynomialRing) -> Ideal:
    """Eliminate variables: by substitution those for which a generator can be solved, and the rest by a block order."""
    ring = generators[0].ring
    for name in list(gone):
        variable, place = ring(name), ring.names.index(name)
        solvable = [p for p in generators if [m for m, _ in p.terms() if m[place]] == [variable.leading_monomial]]
        if solvable:
            p = min(solvable, key=lambda candidate: (candidate.degree, len(candidate)))
            value = variable - p / dict(p.terms())[variable.leading_monomial]
            generators = [image for g in generators if (image := g.substitute({name: value}))]
            gone = [other for other in gone if other != name]
    ideal = Ideal(PolynomialRing([*gone, *target.names], ring.field), generators)
    return ideal.eliminate(gone) if gone else ideal


def _graph(presentation: _Presentation, known: Ideal, names: Sequence[str]) -> tuple[list[Polynomial], list[str]]:
    """The ideal of the graph of the quotients, with their denominators inverted, and its auxiliary variables."""
    numbers = [c for parts in presentation.quotients.values() for terms, _ in parts for c, _ in terms]
    reciprocal = presentation.fresh_name()
    auxiliary = [reciprocal, *(name for name in presentation.homogeneous if name not in names)]
    ring = PolynomialRing([*auxiliary, *names], field_of([*numbers, *coefficients_of(known.generators)]))
    generators = [*map(ring, known.groebner_basis()), *map(ring, presentation.zeros)]
    divisors: set[Polynomial] = set()
    for name, parts in presentation.quotients.items():
        (above, _), *below = (
            (sum((prod(map(ring, factors), start=ring(c)) for c, factors in terms), ring(0)), -e) for terms, e in parts
        )
        generators.append(prod((p**e for p, e in below), start=ring(name)) - above)
        divisors.update(p for p, _ in below)
    return [*generators, prod(divisors, start=ring(reciprocal)) - 1], auxiliary


def relation_ideal(functions: Mapping[str, Quotient], order: Order = "degrevlex") -> Ideal:
    """All relations among functions, as the reduced basis over the smallest cyclotomic field, in the given names."""
    target = PolynomialRing(functions, order=order)
    presentation = _Presentation(functions)
    ideal = homogeneous_ideal(presentation.homogeneous) if presentation.homogeneous else Ideal(target, [])
    if presentation.quotients:
        ideal = _eliminated(*_graph(presentation, ideal, target.names), target)
    elif presentation.zeros:
        ideal = Ideal(PolynomialRing(functions, ideal.ring.field), [*ideal.generators, *presentation.zeros])
    if len(ideal.groebner_basis()) < 2:
        ideal = Ideal.from_groebner_basis(ideal.ring.with_order(order), ideal.groebner_basis())
    elif order != ideal.ring.order:
        ideal = ideal.change_order(order)
    ring, basis = in_smallest_field(ideal.ring, ideal.groebner_basis())
    return Ideal.from_groebner_basis(ring, sorted(basis, key=lambda p: ring.sort_key(p.leading_monomial)))
