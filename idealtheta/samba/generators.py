"""The generators of a ring of modular functions, and a modular part as a polynomial in them.

The generators are a basis of a lattice of exponents in which each function has few poles. They depend on the lattice
alone, and not on which of its points the terms of the part are.
"""

from fractions import Fraction
from math import ceil
from operator import mul
from typing import NamedTuple, TypeAlias

from flint import fmpq, fmpq_mat, fmpz_mat

from idealtheta.atoms.atom import Atom, Monomial
from idealtheta.atoms.combination import Combination, times
from idealtheta.bounds import cached_under_limits
from idealtheta.fields.cyclotomic import Number, fraction
from idealtheta.fields.integers import partition_counts
from idealtheta.modular.groups import Group
from idealtheta.modular.valence import cusp_orders
from idealtheta.samba.lattices import Lattice, exponents_of, whole_rows
from idealtheta.series.qseries import Exponent

GradedPowers: TypeAlias = tuple[int, ...]
"""A product of generators: its degree, and then their exponents. Comparing two such tuples is the monomial order."""
InGenerators: TypeAlias = dict[GradedPowers, Number]
"""A polynomial in the generators, without zero coefficients."""

_WEIGHT_OF_A_POLE = 64  # against an exponent, which is only to choose among functions with the same poles


class Generators(NamedTuple):
    """Monomials in the atoms that are modular functions at scale·τ, by falling degree.

    The degrees and the two densities are estimates. They order the monomials and size the work, and prove nothing.
    """

    functions: tuple[Monomial, ...]
    degrees: tuple[int, ...]
    """The number of poles of each function, or 1 if it has none."""
    scale: Exponent
    poles: Fraction
    """The polynomials of degree up to d have d times as many poles, all together."""
    spread: Fraction
    """The orders at ∞ of the monomials of degree up to d differ by d times as much."""

    def monomial(self, powers: GradedPowers) -> Monomial:
        """A product of the generators, in the atoms."""
        product: Monomial = frozenset()
        for function, e in zip(self.functions, powers[1:], strict=True):
            product = times(product, function, e) if e else product
        return product

    def count(self, degree: int) -> int:
        """The number of monomials up to this degree."""
        return sum(partition_counts(self.degrees, degree))

    def dimension(self, degree: int) -> int:
        """At most so many monomials up to this degree are independent, by the Riemann–Roch theorem."""
        return ceil(self.poles * degree) + 1

    def length(self, degree: int) -> int:
        """How many terms of their series should tell the monomials up to this degree apart."""
        return min(self.dimension(degree) + 1, ceil(self.spread * degree) + 2 * self.count(degree) + 8)


class Presentation(NamedTuple):
    """A part as factor·polynomial(generators)."""

    generators: Generators
    factor: Monomial
    polynomial: InGenerators

    @property
    def degree(self) -> int:
        """The degree of the polynomial."""
        return max(self.polynomial)[0]


class _Generator(NamedTuple):
    degree: int
    exponents: list[int]
    divisor: list[int]


def _divisors(atoms: tuple[Atom, ...], scale: Exponent, group: Group) -> tuple[fmpz_mat, int]:
    """The divisor of each atom in a row, and their common denominator. The zeros of one atom count as one place."""
    rows = []
    for a in atoms:
        at_cusps = cusp_orders(a.rescaled(scale), group)
        inside = max(fmpq(a.twice_weight * group.index, 24) - sum(at_cusps), fmpq(0))  # by the valence formula
        rows.append([*at_cusps, *(inside if b is a else 0 for b in atoms if not b.is_unit)])
    table, denominator = fmpq_mat(rows).numer_denom()
    return table, int(denominator)


def _oriented(atoms: tuple[Atom, ...], exponents: list[int], divisor: list[int]) -> tuple[list[int], list[int]]:
    """The function or its inverse: the one with zeros in the half plane, or else with a pole at the first cusp."""
    with_zeros = [e for a, e in zip(atoms, exponents, strict=True) if not a.is_unit]
    deciding = (*reversed(with_zeros), *(-order for order in divisor), *exponents)
    if next(filter(None, deciding)) > 0:
        return exponents, divisor
    return [-e for e in exponents], [-order for order in divisor]


@cached_under_limits(1024)
def _generators(lattice: Lattice) -> Generators:
    """The basis of a lattice that is LLL-reduced for the size of the divisors."""
    atoms, basis, scale, group = lattice
    table, denominator = _divisors(atoms, scale, group)
    weighted = whole_rows(fmpz_mat([list(row) for row in basis]) * table * _WEIGHT_OF_A_POLE)
    reduced = whole_rows(fmpz_mat([[*row, *divisor] for row, divisor in zip(basis, weighted, strict=True)]).lll())
    unit = denominator * _WEIGHT_OF_A_POLE
    found: list[_Generator] = []
    for row in reduced:
        exponents, divisor = _oriented(atoms, row[: len(atoms)], row[len(atoms) :])
        degree = max(1, -(sum(order for order in divisor if order < 0) // unit))
        found.append(_Generator(degree, exponents, divisor))
    found.sort(reverse=True)
    slopes = fmpq_mat([[fmpq(order, unit * g.degree) for order in g.divisor] for g in found])
    places = [list(map(fraction, place)) for place in slopes.transpose().tolist()]
    return Generators(
        tuple(frozenset(pair for pair in zip(atoms, g.exponents, strict=True) if pair[1]) for g in found),
        tuple(g.degree for g in found),
        scale,
        poles=-sum((min(Fraction(0), *place) for place in places), Fraction(0)),
        spread=max(Fraction(0), *places[0]) - min(Fraction(0), *places[0]),
    )


def presentation(p: Combination, lattice: Lattice) -> Presentation:
    """p as a polynomial that no generator divides. The lattice must hold the quotients of its terms."""
    first, *_ = terms = list(p.terms)
    generators = _generators(lattice)
    points = exponents_of(lattice.atoms, [times(term, first, -1) for term in terms])
    basis = exponents_of(lattice.atoms, list(generators.functions))
    gram = fmpq_mat(basis * basis.transpose())
    solution, denominator = gram.solve(fmpq_mat(basis * points.transpose())).numer_denom()
    assert denominator == 1 and solution.transpose() * basis == points, "the generators span the lattice"
    lowest = [min(row) for row in whole_rows(solution)]
    polynomial: InGenerators = {}
    for term, coordinates in zip(terms, whole_rows(solution.transpose()), strict=True):
        exponents = [e - least for e, least in zip(coordinates, lowest, strict=True)]
        polynomial[sum(map(mul, exponents, generators.degrees)), *exponents] = p.terms[term]
    return Presentation(generators, times(first, generators.monomial((0, *lowest))), polynomial)
