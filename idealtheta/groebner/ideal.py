"""Ideals of polynomial rings, and the operations that Gröbner bases make effective."""

from __future__ import annotations

from collections.abc import Iterable
from functools import cached_property
from math import prod

from idealtheta.errors import InvalidInputError
from idealtheta.fields.reading import variable_names
from idealtheta.groebner.buchberger import buchberger, lift, reduced_basis
from idealtheta.groebner.export import export
from idealtheta.groebner.hilbert import HilbertSeries, hilbert_series
from idealtheta.groebner.laurent import cleared
from idealtheta.groebner.normal_forms import NormalForms
from idealtheta.groebner.orders import Order, block, is_graded, restricted
from idealtheta.groebner.ring import Division, Polynomial, PolynomialRing
from idealtheta.groebner.strategy import change_order, groebner_basis

_SHOWN = 12  # generators in a repr


class Ideal:
    """`Ideal(ring, ["x^2 - y", "x*y - 1"])`. A generator is anything that the ring converts."""

    def __init__(self, ring: PolynomialRing, generators: Iterable[object]) -> None:
        if not isinstance(ring, PolynomialRing):
            raise InvalidInputError(f"an ideal needs a PolynomialRing first, not {ring!r}")
        self.ring = ring
        self.generators = tuple(map(ring, _listed(generators)))
        self._basis: tuple[Polynomial, ...] | None = None
        self._source: tuple[Polynomial, ...] | None = None  # a basis for another order, one that is graded

    @staticmethod
    def from_groebner_basis(ring: PolynomialRing, basis: Iterable[object]) -> Ideal:
        """The ideal of a basis that is known to be reduced, up to scalars. It is trusted, and kept as it is given."""
        ideal = Ideal(ring, basis)
        ideal._basis = ideal.generators = tuple(p for p in ideal.generators if p)
        return ideal

    @property
    def variables(self) -> tuple[str, ...]:
        """The names of the ring's variables."""
        return self.ring.names

    def groebner_basis(self, algorithm: str = "auto") -> tuple[Polynomial, ...]:
        """The reduced Gröbner basis for the ring's order: monic, by ascending leading monomial.

        The result of "auto" is kept. "buchberger" computes afresh by the plain algorithm. Both are exact.
        """
        if algorithm == "buchberger":
            return tuple(buchberger(self.generators))
        if algorithm != "auto":
            raise InvalidInputError(f"there is no algorithm {algorithm!r}; use 'auto' or 'buchberger'")
        if self._basis is None and self._source is not None:
            self._basis = tuple(change_order(self._source, self.ring))
        if self._basis is None:
            self._basis = tuple(groebner_basis([p for p in self.generators if p]))
        return self._basis

    @cached_property
    def _normal_forms(self) -> NormalForms:
        return NormalForms(self.ring, self.groebner_basis())

    def normal_form(self, p: object) -> Polynomial:
        """The one polynomial congruent to p of which no leading monomial of the ideal divides a term."""
        return self._normal_forms.remainder(self.ring(p))

    def divide(self, p: object) -> Division:
        """The normal form of p, with a cofactor for each element of `groebner_basis()`."""
        return self._normal_forms.divide(self.ring(p))

    def lift(self, p: object) -> Division:
        """The normal form of p, with a cofactor for each of `generators`. It reruns Buchberger's algorithm."""
        remainder = self.normal_form(p)
        graded = self.ring.with_order("degrevlex")  # cofactors hold in any order, and are smallest in this one
        cofactors, _ = lift(graded(self.ring(p) - remainder), [graded(g) for g in self.generators])
        return Division(tuple(map(self.ring, cofactors)), remainder)

    def __contains__(self, p: object) -> bool:
        return not self.normal_form(p)

    def __le__(self, other: Ideal) -> bool:
        return all(p in other for p in self.generators)

    def __eq__(self, other: object) -> bool:
        """Equality as sets, in the same variables over the same field. The orders may differ."""
        if not isinstance(other, Ideal):
            return NotImplemented
        if (self.ring.field, set(self.variables)) != (other.ring.field, set(other.variables)):
            return False
        if self.ring != other.ring:
            return self <= other <= self
        mine, theirs = ({p.leading_monomial: p.monic() for p in ideal.groebner_basis()} for ideal in (self, other))
        return mine == theirs

    def __hash__(self) -> int:
        return hash((self.ring.field, frozenset(self.variables)))

    def __add__(self, other: Ideal) -> Ideal:
        return Ideal(self.ring, self.generators + other.generators)

    def __mul__(self, other: Ideal) -> Ideal:
        return Ideal(self.ring, [f * self.ring(g) for f in self.generators for g in other.generators])

    def change_order(self, order: Order) -> Ideal:
        """The same ideal in the ring with another order. A known basis is converted, not computed again."""
        return self._moved_to(self.ring.with_order(order))

    def _moved_to(self, ring: PolynomialRing) -> Ideal:
        """The same ideal with the same variables, perhaps listed differently."""
        ideal = Ideal(ring, self.generators)
        if self._basis is not None and is_graded(self.ring.order, len(ring.names)):
            ideal._source = self._basis
        return ideal

    def eliminate(self, names: str | Iterable[object]) -> Ideal:
        """The intersection with the ring of the other variables, under the order that they inherit."""
        ring, gone = self.ring, variable_names([names] if isinstance(names, Polynomial) else names)
        if unknown := [name for name in gone if name not in ring.names]:
            raise InvalidInputError(f"there is no variable {unknown[0]} in {ring}")
        kept = [i for i, name in enumerate(ring.names) if name not in gone]
        small = PolynomialRing([ring.names[i] for i in kept], ring.field, restricted(ring.order, kept))
        order = block((len(gone), "degrevlex"), (len(kept), small.order))
        basis = self._moved_to(PolynomialRing(gone + small.names, ring.field, order)).groebner_basis()
        return Ideal.from_groebner_basis(small, [p for p in basis if not any(p.leading_monomial[: len(gone)])])

    def _with_parameter(self) -> tuple[PolynomialRing, Polynomial]:
        order = block((1, "lex"), (len(self.variables), self.ring.order))
        ring = PolynomialRing([*self.ring._fresh_names(1), *self.variables], self.ring.field, order)
        return ring, ring.gens[0]

    def _without_parameter(self, ring: PolynomialRing, generators: list[Polynomial]) -> Ideal:
        basis = Ideal(ring, generators).groebner_basis()
        return Ideal.from_groebner_basis(self.ring, [p for p in basis if not p.leading_monomial[0]])

    def saturate(self, p: object) -> Ideal:
        """I : p^∞, the polynomials that some power of p multiplies into the ideal: eliminate t from I + (1 − t·p)."""
        ring, t = self._with_parameter()
        return self._without_parameter(ring, [*map(ring, self.generators), 1 - t * ring(self.ring(p))])

    def intersect(self, other: Ideal) -> Ideal:
        """I ∩ J: eliminate t from t·I + (1 − t)·J."""
        ring, t = self._with_parameter()
        theirs = [(1 - t) * ring(self.ring(g)) for g in other.generators]
        return self._without_parameter(ring, [t * ring(f) for f in self.generators] + theirs)

    def quotient(self, p: object) -> Ideal:
        """I : p, the polynomials that p multiplies into the ideal."""
        if not (divisor := self.ring(p)):
            return Ideal(self.ring, [1])
        multiples = self.intersect(Ideal(self.ring, [divisor])).groebner_basis()
        return Ideal.from_groebner_basis(self.ring, reduced_basis([f / divisor for f in multiples]))

    def laurent(self) -> LaurentIdeal:
        """The ideal that this one generates once every variable is inverted."""
        return LaurentIdeal(self.ring, self.generators)

    def hilbert_series(self) -> HilbertSeries:
        """The Hilbert series of the leading monomials; for a homogeneous ideal, that of the quotient ring."""
        return hilbert_series((p.leading_monomial for p in self.groebner_basis()), len(self.variables))

    def export(self, system: str) -> str:
        """A script that defines the ring R and the ideal J in "singular", "macaulay2", "sage" or "sympy"."""
        return export(self.ring, self.generators, system)

    def __getstate__(self) -> dict[str, object]:
        return {name: value for name, value in vars(self).items() if name != "_normal_forms"}

    def __repr__(self) -> str:
        shown = [str(p) for p in self.generators[:_SHOWN]]
        if (hidden := len(self.generators) - _SHOWN) > 0:
            shown.append(f"and {hidden} more")
        return f"{type(self).__name__}({', '.join(shown) or 0}) of {self.ring}"

    def _repr_latex_(self) -> str:
        shown = [p.latex() for p in self.generators[:_SHOWN]]
        if (hidden := len(self.generators) - _SHOWN) > 0:
            shown.append(rf"\ldots \text{{ ({hidden} more)}}")
        return r"$\left\langle " + (r",\; ".join(shown) or "0") + r" \right\rangle$"


class LaurentIdeal(Ideal):
    """An ideal of Laurent polynomials, held as its intersection with the polynomial ring.

    Generators, and the left side of `in`, may have negative exponents. The intersection is the saturation by the
    product of the variables; `generators` is its reduced basis, and all other methods are those of that ideal.
    """

    def __init__(self, ring: PolynomialRing, generators: Iterable[object]) -> None:
        polynomials = Ideal(ring, [cleared(ring, p) for p in _listed(generators)])
        super().__init__(ring, polynomials.saturate(prod(ring.gens)).generators)
        self._basis = self.generators

    def __contains__(self, p: object) -> bool:
        return super().__contains__(cleared(self.ring, p))


def _listed(generators: Iterable[object]) -> Iterable[object]:
    if isinstance(generators, str | dict) or not isinstance(generators, Iterable):
        raise InvalidInputError("give the generators of an ideal as a list")
    return generators
