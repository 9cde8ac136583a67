"""The solutions of a system of dimension zero, by linear algebra in the quotient ring A, over a perfect field K.

Let m be the minimal polynomial of an element u of A, and m = ∏ f^e its factorization. By the Chinese remainder theorem
A is the product of the rings A/(f(u)^e), which keep the multiplicities of their points. If deg m = dim A, then
A = K[t]/(m): each f is one solution, of multiplicity e, and each variable is a polynomial in t. Otherwise a repeated
factor gives a nilpotent f(u), and dividing by it changes no point. What is left in the end is a field, and by the theorem
of the primitive element a random u soon generates it. So chance decides only the time and the choice of t.
"""

from collections.abc import Iterator, Sequence
from itertools import count
from random import Random
from typing import NamedTuple

from idealtheta.bounds import require
from idealtheta.fields.field import Element
from idealtheta.fields.prime_fields import PrimeField
from idealtheta.groebner.division import NormalForms
from idealtheta.groebner.monomials import standard_monomials
from idealtheta.groebner.ring import Polynomial, PolynomialRing
from idealtheta.groebner.solutions import Solution
from idealtheta.groebner.strategy import groebner_basis
from idealtheta.linalg.kernels import relations_over

_ENTRIES_A_TERM = 32
_LINEAR_TRIES = 3  # over a small field, no linear form need separate the points


class _Powers(NamedTuple):
    """The minimal polynomial of an element; and if it generates the ring, each variable as a polynomial in it."""

    minimal: Polynomial
    coordinates: dict[str, Polynomial] | None


class _Algebra:
    """The quotient by the reduced basis of a proper ideal of dimension zero. `line` is the ring K[t]."""

    def __init__(self, basis: Sequence[Polynomial], line: PolynomialRing) -> None:
        self.ring, self.line = basis[0].ring, line
        self._basis = basis
        self._normal_form = NormalForms(self.ring, basis).remainder
        standard = standard_monomials([p.leading_monomial for p in basis], len(self.ring.names))
        require("expanded_size", len(standard) ** 2 // _ENTRIES_A_TERM, "the size of the linear system")
        self._places = {m: k for k, m in enumerate(standard)}
        self.dimension = len(standard)

    def _vector(self, normal_form: Polynomial) -> dict[int, Element]:
        return {self._places[m]: c for m, c in normal_form.terms()}

    def powers(self, u: Polynomial) -> _Powers:
        """From the linear relations among 1, u, …, u^dimension and the variables."""
        elements = [self.ring(1)]
        for _ in range(self.dimension):
            elements.append(self._normal_form(elements[-1] * u))
        elements += map(self._normal_form, self.ring.gens)
        relations = relations_over(self.ring.field, [self._vector(p) for p in elements])
        degree = min(relations)
        minimal = self.line.from_dict({(k,): c for k, c in relations[degree].items()})
        if degree < self.dimension:
            return _Powers(minimal, None)
        coordinates = {
            name: self.line.from_dict({(k,): -c for k, c in relations[place].items() if k < place})
            for place, name in enumerate(self.ring.names, self.dimension + 1)
        }
        return _Powers(minimal, coordinates)

    def modulo(self, f: Polynomial, u: Polynomial) -> "_Algebra":
        """The quotient by f(u), for a proper factor f of the minimal polynomial of u."""
        coefficients, value = dict(f.terms()), self.ring(0)
        for k in range(f.degree, -1, -1):
            value = self._normal_form(value * u + coefficients.get((k,), 0))
        return _Algebra(groebner_basis([*self._basis, value]), self.line)

    def trial_elements(self) -> Iterator[Polynomial]:
        """The variables from the last, which give the simplest answers; then random elements."""
        yield from reversed(self.ring.gens)
        random, field = Random(0), self.ring.field
        for attempt in count():
            if isinstance(field, PrimeField) and attempt >= _LINEAR_TRIES:
                yield self.ring.from_dict({m: random.randrange(field.p) for m in self._places})
            else:
                yield sum((random.randint(1, 2**attempt) * x for x in self.ring.gens[:-1]), self.ring.gens[-1])


def _solution(f: Polynomial, coordinates: dict[str, Polynomial], multiplicity: int) -> Solution:
    values = {name: p.divide([f]).remainder for name, p in coordinates.items()}
    return Solution(f.monic() if f.degree > 1 else f.ring.gens[0], values, multiplicity)


def _solutions(algebra: _Algebra) -> list[Solution]:
    smaller = algebra  # has the same points, and fewer nilpotents
    for u in algebra.trial_elements():
        minimal, coordinates = smaller.powers(u)
        factors = minimal.factor().factors
        if coordinates is not None and smaller is algebra:
            return [_solution(f, coordinates, exponent) for f, exponent in factors]
        if len(factors) > 1:
            if smaller is not algebra:
                factors = algebra.powers(u).minimal.factor().factors
            return [solution for f, exponent in factors for solution in _solutions(algebra.modulo(f**exponent, u))]
        [(f, exponent)] = factors
        if coordinates is not None:
            return [_solution(f, coordinates, algebra.dimension // f.degree)]
        if exponent > 1:
            smaller = smaller.modulo(f, u)
    raise AssertionError("the trial elements never end")


def solve(basis: Sequence[Polynomial], ring: PolynomialRing) -> list[Solution]:
    """The solutions of a proper ideal of dimension zero, by ascending degree, given its reduced basis in the ring."""
    name = "t"
    while name in ring.names or name in ring.field.symbols:
        name += "t"
    line = PolynomialRing([name], ring.field)
    if not ring.names:
        return [Solution(line.gens[0], {}, 1)]
    return sorted(_solutions(_Algebra(basis, line)), key=lambda solution: (solution.degree, str(solution)))
