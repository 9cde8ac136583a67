"""The normal form of one modular part in a ring of modular functions, by that ring's graded module basis."""

from __future__ import annotations

from dataclasses import dataclass
from math import lcm

from idealtheta.atoms.atom import Atom, Monomial
from idealtheta.atoms.combination import ONE, Combination, common_monomial, times
from idealtheta.atoms.expansion import expand
from idealtheta.bounds import cached_under_limits, require
from idealtheta.errors import UnsupportedError
from idealtheta.modular.valence import Part, split
from idealtheta.proof.lemmas import Combined, Lemma, NotZeroError
from idealtheta.proof.methods.valence import by_valence
from idealtheta.proof.reasons import NORMAL_FORM, Method
from idealtheta.samba.generators import Generators, Presentation, presentation
from idealtheta.samba.graded import GradedBasis, TableDivision
from idealtheta.samba.lattices import lattice_of_atoms, lattice_of_terms

_CHEAP = 7_000  # the `cost` up to which a ring takes about as long as the valence bound does
_HIGHEST_DEGREE = 100_000  # past this, even counting the monomials is dear
_COST_OF_A_TERM = 10  # a term of an expanded polynomial counts as so many coefficients in a matrix
_GLANCE = 8  # so many coefficients nearly always show that a dissection is not zero


@dataclass(eq=False)
class InModuleBasis:
    """The normal form is zero. Terms with a factor among the `vanishing` atoms go first, and `reduction` has the rest."""

    part: Part
    vanishing: dict[Atom, Lemma]
    presentation: Presentation
    reduction: TableDivision[Lemma]

    @property
    def polynomial(self) -> Combination:
        """The part."""
        return self.part.polynomial

    @property
    def method(self) -> Method:
        """A module basis, with the group of its functions."""
        return Method("module basis", NORMAL_FORM, f"the table of a module basis on {self.part.group}", "module", True)

    def premises(self) -> list[Lemma]:
        """The lemmas that certify the relations."""
        return [*self.vanishing.values(), *(relation.evidence for _, relation in self.reduction.multiples)]

    def summands(self) -> list[tuple[Combination, Lemma]]:
        """Pairs (cofactor, lemma) with polynomial = Σ cofactor·(the lemma's polynomial)."""
        found, left = [], self.polynomial
        for a, lemma in self.vanishing.items():
            multiple = Combination({m: c for m, c in left.terms.items() if a in dict(m)})
            if multiple:
                found.append((multiple * lemma.polynomial**-1, lemma))
            left -= multiple
        generators, factor, _ = self.presentation
        for cofactor, relation in self.reduction.multiples:
            in_atoms = Combination({generators.monomial(powers): c for powers, c in cofactor.items()})
            found.append((in_atoms.scaled(1, times(factor, relation.factor)), relation.evidence))
        return found

    def denominator(self) -> Monomial:
        """The least monomial that clears the cofactors of all atoms that might be zero. None of its atoms is."""
        common = common_monomial(monomial for cofactor, _ in self.summands() for monomial in cofactor.terms)
        return frozenset((a, -e) for a, e in common if e < 0 and a.may_vanish)


def _by_valence_alone(p: Combination) -> Lemma | None:
    """The valence formula on each part of a polynomial in modular atoms; raises `NotZeroError` if one is not zero."""
    summands: list[tuple[Combination, Lemma]] = []
    for factor, part in split(p):
        lemma = by_valence(part, _by_valence_alone)
        if lemma is None:
            raise NotZeroError(lambda: p)
        summands.append((Combination({factor: 1}), lemma))
    if len(summands) == 1 and ONE in summands[0][0].terms:
        return summands[0][1]
    return Combined(p, summands) if summands else None


def _certified(form: Combination) -> Lemma | None:
    """A proof that a relation holds, or None if it does not."""
    try:
        return _by_valence_alone(form)
    except NotZeroError:
        return None


@cached_under_limits(1024)
def _vanishing(a: Atom) -> Lemma | None:
    """A proof that an atom is the zero function, or None if it is not."""
    alone = Combination.of(a)
    return _certified(alone) if expand(alone, a.valuation + _GLANCE * a.step).is_zero() else None


@cached_under_limits(256)
def _ring(generators: Generators) -> GradedBasis[Lemma]:
    """One ring for each setting of the limits, so that no verdict under some limits depends on work under others."""
    return GradedBasis(generators, _certified)


def _cost(presented: Presentation) -> int:
    """About how many rational numbers the matrix has from which the basis comes."""
    generators, degree = presented.generators, presented.degree
    if degree > _HIGHEST_DEGREE:
        return degree**2
    columns = min(generators.count(degree), len(generators.functions) * generators.dimension(degree))
    atoms = {a for function in generators.functions for a, _ in function}
    return columns * generators.length(degree) * lcm(*(a.field_order for a in atoms if not a.is_rational))


def _presented(part: Part) -> Presentation:
    """The part in the ring of its atoms, or else, if that one is dear, in the subring of its terms."""
    narrow = lattice_of_terms(part)
    wide = presentation(part.polynomial, lattice_of_atoms(narrow.atoms, part.scale, part.group))
    if _cost(wide) <= _CHEAP:
        return wide
    return min(wide, presentation(part.polynomial, narrow), key=_cost)


class Problem:
    """A part in its ring, before any of the ring is built. The ring and its `cost` depend on the part alone."""

    def __init__(self, part: Part) -> None:
        self._part = part
        doubtful = sorted((a for a in part.polynomial.atoms() if a.may_vanish), key=Atom.sort_key)
        self._vanishing = {a: lemma for a in doubtful if (lemma := _vanishing(a))}
        self._terms = {m: c for m, c in part.polynomial.terms.items() if self._vanishing.keys().isdisjoint(dict(m))}
        rest = Part(Combination(self._terms), part.scale, part.group)
        self._presentation = _presented(rest) if len(self._terms) > 1 else None
        self.cost = _cost(self._presentation) if self._presentation else 0

    def is_cheap(self) -> bool:
        """Whether a ring has something to decide, and is small enough to be used unasked."""
        return bool(self._terms) and self.cost <= _CHEAP

    def lemma(self) -> InModuleBasis | None:
        """A proof that the part is zero, or None if its normal form is not."""
        if not self._terms:
            raise UnsupportedError("each term holds a dissection that is zero, which only the valence bound shows")
        if self._presentation is None:
            return None
        require("expanded_size", self.cost // _COST_OF_A_TERM, "the size of the module basis")
        reduction = _ring(self._presentation.generators).reduce(self._presentation.polynomial)
        if reduction.remainder:
            return None
        return InModuleBasis(self._part, self._vanishing, self._presentation, reduction)
