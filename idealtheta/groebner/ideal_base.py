"""All that can be asked of one ideal: its basis, normal forms, invariants and solutions.

The larger algorithms are imported where they are used: a proof needs only normal forms, and must start fast.
"""

from __future__ import annotations

from collections.abc import Iterable
from functools import cached_property
from typing import TYPE_CHECKING, Any

from idealtheta.bounds import require
from idealtheta.errors import InvalidInputError
from idealtheta.fields.field import Element
from idealtheta.groebner.buchberger import buchberger, lift
from idealtheta.groebner.division import NormalForms
from idealtheta.groebner.hilbert import HilbertSeries, hilbert_series
from idealtheta.groebner.monomials import standard_monomials
from idealtheta.groebner.orders import is_graded
from idealtheta.groebner.ring import Division, Polynomial, PolynomialRing

if TYPE_CHECKING:
    from idealtheta.groebner.solutions import Solution

_SHOWN = 12  # generators in a repr


def listed_generators(generators: Iterable[object]) -> Iterable[object]:
    """What was given as generators, if it is a list of some kind."""
    if isinstance(generators, str | dict) or not isinstance(generators, Iterable):
        raise InvalidInputError("give the generators of an ideal as a list")
    return generators


class IdealBase:
    """An `Ideal` without the operations that compare ideals or make new ones."""

    def __init__(self, ring: PolynomialRing, generators: Iterable[object]) -> None:
        if not isinstance(ring, PolynomialRing):
            raise InvalidInputError(f"an ideal needs a PolynomialRing first, not {ring!r}")
        self.ring = ring
        self.generators = tuple(map(ring, listed_generators(generators)))
        self._basis: tuple[Polynomial, ...] | None = None
        self._source: tuple[Polynomial, ...] | None = None  # a basis for another order, one that is graded

    @property
    def variables(self) -> tuple[str, ...]:
        """The names of the ring's variables."""
        return self.ring.names

    def groebner_basis(self, algorithm: str = "auto") -> tuple[Polynomial, ...]:
        """The reduced Gröbner basis for the ring's order: monic, by ascending leading monomial.

        The result of "auto" is kept. "buchberger" computes afresh by the plain algorithm. Both are exact.

        >>> from idealtheta.groebner import Ideal
        >>> Ideal(PolynomialRing("x, y"), ["x^2 - y", "x*y - 1"]).groebner_basis()
        (y^2 - x, x*y - 1, x^2 - y)
        """
        if algorithm == "buchberger":
            return tuple(buchberger(self.generators))
        if algorithm != "auto":
            raise InvalidInputError(f"there is no algorithm {algorithm!r}; use 'auto' or 'buchberger'")
        if self._basis is None:
            from idealtheta.groebner.strategy import change_order, groebner_basis

            if self._source is not None:
                self._basis = tuple(change_order(self._source, self.ring))
            else:
                self._basis = tuple(groebner_basis([p for p in self.generators if p]))
        return self._basis

    def _graded_basis(self) -> tuple[Polynomial, ...]:
        """A reduced basis in which each leading monomial has the degree of its element, under some order."""
        if is_graded(self.ring.order, len(self.variables)):
            return self.groebner_basis()
        if self._basis is not None and all(p.is_homogeneous() for p in self._basis):
            return self._basis
        if self._source is None:
            self._source = IdealBase(self.ring.with_order("degrevlex"), self.generators).groebner_basis()
        return self._source

    @cached_property
    def _normal_forms(self) -> NormalForms:
        return NormalForms(self.ring, self.groebner_basis())

    def normal_form(self, p: object) -> Polynomial:
        """The one polynomial congruent to p of which no leading monomial of the ideal divides a term.

        >>> from idealtheta.groebner import Ideal
        >>> Ideal(PolynomialRing("x, y"), ["x^2 - y"]).normal_form("x^5")
        x*y^2
        """
        return self._normal_forms.remainder(self.ring(p))

    def divide(self, p: object) -> Division:
        """The normal form of p, with a cofactor for each element of `groebner_basis()`.

        >>> from idealtheta.groebner import Ideal
        >>> Ideal(PolynomialRing("x, y"), ["x^2 - y"]).divide("x^3")
        Division(cofactors=(x,), remainder=x*y)
        """
        return self._normal_forms.divide(self.ring(p))

    def lift(self, p: object) -> Division:
        """The normal form of p, with a cofactor for each of `generators`. It reruns Buchberger's algorithm.

        >>> from idealtheta.groebner import Ideal
        >>> Ideal(PolynomialRing("x, y"), ["x^2 - y", "x*y - 1"]).lift("y^2 - x")
        Division(cofactors=(-y, x), remainder=0)
        """
        remainder = self.normal_form(p)
        graded = self.ring.with_order("degrevlex")  # cofactors hold in any order, and are smallest in this one
        cofactors, _ = lift(graded(self.ring(p) - remainder), [graded(g) for g in self.generators])
        return Division(tuple(map(self.ring, cofactors)), remainder)

    def _element(self, p: object) -> Polynomial:
        """A polynomial that generates the same ideal as p."""
        return self.ring(p)

    def __contains__(self, p: object) -> bool:
        return not self.normal_form(self._element(p))

    def radical_contains(self, p: object) -> bool:
        """Whether some power of p lies in the ideal. By Rabinowitsch's trick, that is whether 1 lies in I + (1 − t·p).

        >>> from idealtheta.groebner import Ideal
        >>> ideal = Ideal(PolynomialRing("x, y"), ["x^2", "y^3"])
        >>> "x + y" in ideal, ideal.radical_contains("x + y")
        (False, True)
        """
        ring = PolynomialRing([*self.variables, *self.ring._fresh_names(1)], self.ring.field)
        return 1 in IdealBase(ring, [*self.generators, 1 - ring.gens[-1] * ring(self._element(p))])

    def syzygies(self) -> list[tuple[Polynomial, ...]]:
        """Generators of the module of all (a₁, a₂, …) with Σ aᵢ·generatorᵢ = 0; for homogeneous ones, a minimal set.

        >>> from idealtheta.groebner import Ideal
        >>> Ideal(PolynomialRing("x, y"), ["x^2", "x*y"]).syzygies()
        [(-y, x)]
        """
        from idealtheta.groebner.syzygies import syzygies

        return syzygies(self.generators, self.ring)

    def hilbert_series(self) -> HilbertSeries:
        """The Hilbert series of the ideal of the top forms, whatever the ring's order.

        For a homogeneous ideal it is that of the quotient ring R/I. For any ideal, H(0) + … + H(d) is the dimension of
        the polynomials of degree at most d, modulo the ideal (Cox, Little and O'Shea, "Ideals, Varieties, and
        Algorithms", chapter 9, section 3).

        >>> from idealtheta.groebner import Ideal
        >>> Ideal(PolynomialRing("x, y", order="lex"), ["x - y^3"]).hilbert_series()
        (1 + t + t^2)/(1 - t)
        """
        return hilbert_series((p.leading_monomial for p in self._graded_basis()), len(self.variables))

    def dimension(self) -> int:
        """The Krull dimension of R/I, which is that of the affine variety; −1 if the variety is empty.

        >>> from idealtheta.groebner import Ideal
        >>> Ideal(PolynomialRing("x, y, z"), ["y - x^2", "z - x^3"]).dimension()
        1
        """
        return self.hilbert_series().dimension

    def degree(self) -> int:
        """The degree of the variety, with multiplicities; in dimension 0, the number of solutions.

        >>> from idealtheta.groebner import Ideal
        >>> Ideal(PolynomialRing("x, y, z"), ["y - x^2", "z - x^3"]).degree()
        3
        """
        return self.hilbert_series().degree

    def _require_finitely_many(self, what: str) -> None:
        series = self.hilbert_series()
        if series.dimension > 0:
            raise InvalidInputError(f"the ideal has dimension {series.dimension}, so infinitely many {what}")
        require("expanded_size", series.degree, f"the number of {what}")

    def standard_monomials(self) -> tuple[Polynomial, ...]:
        """In dimension 0, the monomials that are their own normal forms, ascending: a basis of R/I over the field.

        >>> from idealtheta.groebner import Ideal
        >>> Ideal(PolynomialRing("x, y"), ["x^2 - y", "y^2 - 2"]).standard_monomials()
        (1, y, x, x*y)
        """
        self._require_finitely_many("standard monomials")
        standard = standard_monomials([p.leading_monomial for p in self.groebner_basis()], len(self.variables))
        return tuple(self.ring.from_dict({m: 1}) for m in sorted(standard, key=self.ring.sort_key))

    def solve(self) -> list[Solution]:
        """In dimension 0, all solutions over the algebraic closure: one `Solution` for each set of conjugates.

        >>> from idealtheta.groebner import Ideal
        >>> Ideal(PolynomialRing("x, y"), ["x*y - 2*x", "y^2 - 2*y", "x^2 - y"]).solve()
        [Solution(x = 0, y = 0), Solution(x = t, y = 2 where t^2 - 2 = 0)]
        """
        from idealtheta.groebner.solving import solve

        self._require_finitely_many("solutions over the algebraic closure")
        return solve(self._graded_basis(), self.ring) if self.degree() else []

    def points(self) -> list[dict[str, Element]]:
        """In dimension 0, the solutions whose coordinates lie in the ring's own field.

        >>> from idealtheta.groebner import Ideal
        >>> from idealtheta.fields import PrimeField
        >>> Ideal(PolynomialRing("x, y", PrimeField(17)), ["x^2 - 2", "y^3 - x"]).points()
        [{'x': 11, 'y': 12}, {'x': 6, 'y': 5}]
        """
        rational = [solution.coordinates for solution in self.solve() if solution.degree == 1]
        return [{name: values[name].leading_coefficient for name in self.variables} for values in rational]

    def to_sympy(self) -> list[Any]:
        """The generators as SymPy expressions.

        >>> from idealtheta.groebner import Ideal
        >>> Ideal(PolynomialRing("x, y"), ["x^2 - y"]).to_sympy()
        [x**2 - y]
        """
        return [generator.to_sympy() for generator in self.generators]

    def export(self, system: str) -> str:
        """A script that defines the ring R and the ideal J in "singular", "macaulay2", "sage" or "sympy".

        >>> from idealtheta.groebner import Ideal
        >>> print(Ideal(PolynomialRing("x, y"), ["x^2 - y"]).export("singular"))
        ring R = 0, (x, y), dp;
        ideal J = x^2 - y;
        """
        from idealtheta.groebner.export import export

        return export(self.ring, self.generators, system)

    def __getstate__(self) -> dict[str, object]:
        return {name: value for name, value in vars(self).items() if name != "_normal_forms"}

    def _generators_text(self) -> str:
        shown = [str(p) for p in self.generators[:_SHOWN]]
        if (hidden := len(self.generators) - _SHOWN) > 0:
            shown.append(f"and {hidden} more")
        return ", ".join(shown) or "0"

    def __repr__(self) -> str:
        return f"{type(self).__name__}({self._generators_text()}) of {self.ring}"

    def _latex(self) -> str:
        shown = [p.latex() for p in self.generators[:_SHOWN]]
        if (hidden := len(self.generators) - _SHOWN) > 0:
            shown.append(rf"\ldots \text{{ ({hidden} more)}}")
        return r"\left\langle " + (r",\; ".join(shown) or "0") + r" \right\rangle"

    def _repr_latex_(self) -> str:
        return f"${self._latex()}$"
