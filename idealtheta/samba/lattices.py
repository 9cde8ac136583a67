"""Lattices of exponents whose monomials are modular functions: those of some atoms, and those of some terms."""

from fractions import Fraction
from functools import lru_cache
from math import lcm
from typing import NamedTuple

from flint import fmpz_mat

from idealtheta.atoms.atom import Atom, Monomial
from idealtheta.atoms.combination import times
from idealtheta.atoms.transformation import multiplier, slash_atom
from idealtheta.modular.groups import Group
from idealtheta.modular.valence import Part, twice_weight
from idealtheta.series.qseries import Exponent


class Lattice(NamedTuple):
    """The exponents of some atoms, by a basis in Hermite's normal form. They give modular functions at scale·τ."""

    atoms: tuple[Atom, ...]
    basis: tuple[tuple[int, ...], ...]
    scale: Exponent
    group: Group


def whole_rows(matrix: fmpz_mat) -> list[list[int]]:
    """The rows of a matrix."""
    return [list(map(int, row)) for row in matrix.tolist()]


def exponents_of(atoms: tuple[Atom, ...], monomials: list[Monomial]) -> fmpz_mat:
    """A row for each monomial."""
    return fmpz_mat([[table.get(a, 0) for a in atoms] for table in map(dict, monomials)])


def _hermite_basis(vectors: fmpz_mat) -> tuple[tuple[int, ...], ...]:
    return tuple(tuple(row) for row in whole_rows(vectors.hnf()) if any(row))


def lattice_of_terms(part: Part) -> Lattice:
    """What the quotients of the terms of a part span. It does not depend on the coefficients."""
    first, *others = part.polynomial.terms
    quotients = [times(term, first, -1) for term in others]
    atoms = tuple(sorted({a for quotient in quotients for a, _ in quotient}, key=Atom.sort_key))
    return Lattice(atoms, _hermite_basis(exponents_of(atoms, quotients)), part.scale, part.group)


def _orbits(atoms: tuple[Atom, ...], group: Group) -> list[Monomial]:
    """The product of each orbit, for atoms that the group permutes up to constants."""
    orbits: dict[Monomial, None] = {}
    for a in atoms:
        orbit = [a]
        for b in orbit:
            images = () if b.has_branches else (slash_atom(b, gamma)[2] for gamma in group.generators())
            orbit += [image for image in dict.fromkeys(images) if image not in orbit]
        orbits[frozenset((b, 1) for b in orbit)] = None
    return list(orbits)


@lru_cache(maxsize=1024)
def lattice_of_atoms(atoms: tuple[Atom, ...], scale: Exponent, group: Group) -> Lattice:
    """All monomials of weight 0 and trivial multiplier in the atoms of a `lattice_of_terms`, which it contains."""
    scaled = tuple(a.rescaled(scale) for a in atoms)
    orbits = _orbits(scaled, group)
    turns = [[multiplier(orbit, gamma) for gamma in group.generators()] for orbit in orbits]
    known = [[Fraction(turn) for turn in row if turn is not None] for row in turns]
    assert known == turns, "the group takes each term, and so the product of each orbit, to a multiple of itself"
    n = lcm(*(turn.denominator for row in known for turn in row))
    conditions = 1 + len(turns[0])
    rows = [
        [twice_weight(orbit), *(int(n * turn) for turn in row), *exponents]
        for orbit, row, exponents in zip(orbits, known, whole_rows(exponents_of(scaled, orbits)), strict=True)
    ]
    whole_turns = [[n * (i == j) for j in range(conditions + len(atoms))] for i in range(1, conditions)]
    solutions = (row for row in _hermite_basis(fmpz_mat(rows + whole_turns)) if not any(row[:conditions]))
    return Lattice(atoms, tuple(row[conditions:] for row in solutions), scale, group)
