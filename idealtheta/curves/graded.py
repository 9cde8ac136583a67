"""The basis of the relations among homogeneous functions: which way to it is taken, and how far."""

from collections.abc import Mapping, Sequence
from functools import partial

from idealtheta.atoms.combination import Combination, Quotient
from idealtheta.atoms.points import HALF
from idealtheta.curves.completion import FIRST_ALLOWANCE, IdealCompletion
from idealtheta.curves.dependence import CurveRelation
from idealtheta.curves.expansions import Forms, FormsModPrime
from idealtheta.curves.findings import Elements, Findings
from idealtheta.curves.levels import level_basis
from idealtheta.curves.search import RelationSearch
from idealtheta.curves.torus import is_plane_curve, torus_relations
from idealtheta.families.eta import Eta
from idealtheta.fields.integers import divisors
from idealtheta.groebner import Polynomial, PolynomialRing
from idealtheta.modular.homogeneous import Grade, Homogeneous
from idealtheta.progress import Progress
from idealtheta.samba.coefficients import field_of

_OPENING = 15_000  # the cost of the lowest degrees, whose elements keep all later matrices small
_LAST_ALLOWANCE = 500_000  # for the proof that the elements up to a degree are all


def _level_of_etas(functions: Sequence[Homogeneous]) -> int | None:
    """N, if the functions are η(δτ) for the divisors δ of N in ascending order: the level ideals have a quicker way."""
    level = max((a.dilation for f in functions for a in f.form.atoms()), default=0)
    if level < 2:
        return None
    etas = [Quotient(Combination.of(Eta.of(scale=delta))) for delta in divisors(level)]
    return level if list(functions) == [Homogeneous(Grade(weight=HALF), eta) for eta in etas] else None


def polynomial_of(names: Sequence[str], relation: CurveRelation) -> Polynomial:
    """A relation in some names, over the smallest field that holds its coefficients."""
    return PolynomialRing(names, field_of(relation.values()))(relation)


class _Run:
    """One search, which tells its findings and shows its progress."""

    def __init__(self, residues: FormsModPrime, names: Sequence[str], findings: Findings, progress: Progress) -> None:
        self._names, self._findings, self._progress = names, findings, progress
        self._elements: list[Polynomial] = []
        self._search = RelationSearch(residues, self._note)
        self._completion = IdealCompletion(self._search, self._show)

    def _note(self, relation: CurveRelation) -> None:
        self._elements.append(polynomial_of(self._names, relation))
        self._findings.add(self._elements[-1])

    def _show(self, state: str) -> None:
        self._progress.update(f"{state}, {len(self._elements)} elements")

    def _rise(self, cost: int, max_degree: int | None) -> None:
        """Search whole degrees, up to some cost or the highest degree."""
        while self._search.cost < cost and self._search.degree != max_degree:
            for state in self._search.next_degree():
                self._show(state)
            self._findings.reach(self._search.degree)

    def whole(self) -> Elements:
        self._rise(_OPENING, None)
        self._completion.finish()
        return Elements(self._elements, True)

    def up_to(self, max_degree: int) -> Elements:
        """Rising degrees take turns with attempts at the whole basis, which may well end below the highest degree."""
        allowance = FIRST_ALLOWANCE
        while True:
            self._rise(self._search.cost + allowance, max_degree)
            if self._search.degree == max_degree:
                complete = self._completion.attempt(_LAST_ALLOWANCE, max_degree)
                return Elements(self._elements, complete).up_to(max_degree)
            if self._completion.attempt(allowance // 2):
                return Elements(self._elements, True).up_to(max_degree)
            allowance *= 4


def homogeneous_basis(
    functions: Mapping[str, Homogeneous],
    max_degree: int | None = None,
    findings: Findings | None = None,
) -> Elements:
    """The reduced degrevlex basis of the relations among non-zero homogeneous functions, or its part up to a degree."""
    names, noted = list(functions), findings or Findings()
    if level := _level_of_etas(list(functions.values())):
        return level_basis(level, names, max_degree, noted)
    if not functions or not (forms := Forms(list(functions.values()))).lattice:
        return Elements([], True)
    related = [name for name, column in zip(names, zip(*forms.lattice, strict=True), strict=True) if any(column)]
    if related != names:
        return homogeneous_basis({name: functions[name] for name in related}, max_degree, findings)
    if max_degree is None and (forms.lattice == forms.variables or is_plane_curve(forms)):
        relations = torus_relations(forms, lambda relation: noted.add(polynomial_of(names, relation)))
        return Elements(list(map(partial(polynomial_of, names), relations)), True)

    def search(residues: FormsModPrime) -> Elements:
        with Progress("relations") as progress:
            run = _Run(residues, names, noted, progress)
            return run.whole() if max_degree is None else run.up_to(max_degree)

    return forms.modulo_a_prime(search)
