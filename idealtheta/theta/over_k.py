"""Division by b1 and b2 in K[T1, T2, T3, T4], as in the paper, where they are a Gröbner basis.

Everything else that the ring holds (θ₁′(z), E2, η, q and roots of unity) is independent of K[T], and stays outside.
"""

from fractions import Fraction
from math import lcm, prod

from flint import fmpq

from idealtheta.atoms.atom import Atom, Monomial
from idealtheta.atoms.combination import Combination, common_monomial, times
from idealtheta.atoms.points import Point
from idealtheta.bounds import require
from idealtheta.families.eta import Eta
from idealtheta.families.printing import AtomPrinter
from idealtheta.families.theta_series import jacobi_theta
from idealtheta.fields import cyclotomic, theta_field
from idealtheta.groebner import Polynomial, PolynomialRing
from idealtheta.language import build, read_expression
from idealtheta.language.tree import Expr
from idealtheta.theta import ring
from idealtheta.theta.classes import Setting


class _Presentation:
    """K[T] for one setting, with the way there from the atoms and back to trees."""

    def __init__(self, setting: Setting, write: AtomPrinter) -> None:
        self.setting, self.write = setting, write
        self.field = theta_field()
        self.ring = PolynomialRing("T1, T2, T3, T4", self.field)
        self.constants = [jacobi_theta(j, 0, Point(), setting.scale) for j in (2, 3, 4)]
        self.functions = [jacobi_theta(j, 0, setting.z, setting.scale) for j in (1, 2, 3, 4)]
        self.atoms = [a for value in (*self.constants, *self.functions) for a in value.atoms()]

    def _rule(self, a: Atom) -> Combination | None:
        if a in self.atoms or a.is_grade:
            return None
        c, value = self.setting.rule(a)
        return self.setting.in_atoms(value).scaled(c)

    def with_rules_applied(self, p: Combination) -> Combination:
        """p in θ_j(z), θ_j(0) and what stays outside, with η below its cube."""
        eta = Eta.of(scale=self.setting.scale)
        cube = prod(self.constants, start=Combination.constant(fmpq(1, 2)))
        terms = ((m, c, dict(m).get(eta, 0) // 3) for m, c in p.substituted(self._rule).terms.items())
        return Combination.sum(Combination({times(m, ((eta, -3 * n),)): c}) * cube**n for m, c, n in terms)

    def graded(self, p: Combination) -> dict[tuple[Monomial, Fraction], Polynomial]:
        """The elements of K[T] that go with each monomial outside and each root of unity of a basis."""
        (unit,) = self.functions[0].terms.values()
        rows = []
        for monomial, c in p.sorted_terms():
            exponents = [dict(monomial).get(a, 0) for a in self.atoms]
            outside = frozenset(pair for pair in monomial if pair[0] not in self.atoms)
            rows.append((outside, exponents, c * cyclotomic.power(unit, -exponents[3])))
        n = lcm(*(cyclotomic.order_of(c) for *_, c in rows))
        parts: dict[tuple[Monomial, Fraction], Polynomial] = {}
        for outside, exponents, c in rows:
            for turn, x in cyclotomic.coordinates(c, n):
                element = prod((t**e for t, e in zip(self.field.gens, exponents, strict=False)), start=self.field(x))
                term = self.ring.from_dict({tuple(exponents[3:]): element})
                parts[outside, turn] = term + parts.get((outside, turn), 0)
        return parts

    def tree(self, parts: list[tuple[Combination, Polynomial]]) -> Expr:
        """Σ term·polynomial."""
        names = {f"t{j}": self.write.combination(t) for j, t in zip((2, 3, 4), self.constants, strict=True)}
        terms = []
        for start, polynomial in parts:
            for exponents, c in polynomial.terms():
                factor = prod((f**e for f, e in zip(self.functions, exponents, strict=True)), start=start)
                terms.append(
                    build.product(read_expression(self.field.in_symbols(c), names), self.write.combination(factor))
                )
        return build.total(terms)


def divide_over_k(p: Combination, setting: Setting, write: AtomPrinter) -> tuple[list[Expr], list[Expr], Expr]:
    """b1 and b2, their cofactors and the remainder. Only θ_j(0) and θ_j(z) may have negative exponents in p."""
    k = _Presentation(setting, write)
    generators = [setting.in_atoms(b) for b in ring.PAPER_GENERATORS.values()]
    basis = [b for generator in generators for b in k.graded(generator).values()]
    p = k.with_rules_applied(p)
    lowest = dict(common_monomial(p.terms))
    degree = max((sum(abs(e) for a, e in monomial if a in k.atoms[3:]) for monomial in p.terms), default=0)
    require("expanded_size", int(degree) ** 2, "the size of the cofactors")
    poles = [min(0, lowest.get(a, 0)) for a in k.atoms[3:]]
    below = prod((f**e for f, e in zip(k.functions, poles, strict=True)), start=Combination.constant(1))
    divisions = [
        (below.scaled(cyclotomic.root_of_unity(turn), outside), part.divide(basis))
        for (outside, turn), part in k.graded(p * below**-1).items()
    ]
    cofactors = [k.tree([(factor, division.cofactors[i]) for factor, division in divisions]) for i in (0, 1)]
    remainder = k.tree([(factor, division.remainder) for factor, division in divisions])
    return [write.combination(generator) for generator in generators], cofactors, remainder
