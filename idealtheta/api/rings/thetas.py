"""Functions in the atoms as elements of the theta ring: their division by its generators, written out."""

from typing import NamedTuple

from idealtheta.atoms.atom import Atom, Monomial
from idealtheta.atoms.combination import Combination, Quotient, common_monomial
from idealtheta.families.eisenstein import Eisenstein
from idealtheta.families.printing import AtomPrinter
from idealtheta.families.theta_series import Theta
from idealtheta.families.weierstrass import Wp
from idealtheta.language import build
from idealtheta.language.tree import Expr, Num
from idealtheta.proof.division import PartDivision
from idealtheta.theta import ring
from idealtheta.theta.classes import Setting, setting_of
from idealtheta.theta.over_k import divide_over_k


class WrittenDivision(NamedTuple):
    """A quotient as Σ cofactor·generator + remainder, in trees."""

    generators: list[Expr]
    cofactors: list[Expr]
    remainder: Expr

    @classmethod
    def of(cls, division: PartDivision, write: AtomPrinter) -> "WrittenDivision":
        """A division in the atoms."""
        generators = [write.combination(generator) for _, generator in division.multiples]
        cofactors = [write.combination(cofactor) for cofactor, _ in division.multiples]
        return cls(generators, cofactors, write.combination(division.remainder))

    def over(self, value: Quotient, write: AtomPrinter) -> "WrittenDivision":
        """The same, divided by the denominator of a quotient."""
        below = [build.power(write.combination(factor), Num(-e)) for factor, e in value.factors.items()]

        def divided(tree: Expr) -> Expr:
            return build.product(tree, *below) if below and tree != Num(0) else tree

        return WrittenDivision(self.generators, list(map(divided, self.cofactors)), divided(self.remainder))


def invertible_atoms(setting: Setting) -> set[Atom]:
    """η, and θ_j at 0 and at z."""
    return setting.in_atoms(ring.eta * ring.t2 * (1 + ring.x2 + ring.x3 + ring.x4)).atoms()


def _negative_part(p: Combination) -> Monomial:
    return frozenset((a, e) for a, e in common_monomial(p.terms) if e < 0)


def moved_below(value: Quotient) -> Quotient:
    """The same quotient with its negative powers in the denominator, but those of η and of θ_j at 0 and at z."""
    setting = setting_of(value.atoms(), 1)
    plain = invertible_atoms(setting) if setting else set()
    below = frozenset(
        (a, -e)
        for a, e in _negative_part(value.numerator)
        if isinstance(a, Wp) or (setting and isinstance(a, Theta | Eisenstein) and a not in plain)
    )
    return Quotient(value.numerator.scaled(1, below), {**value.factors, Combination({below: 1}): 1}) if below else value


def _among_constants(p: Combination, setting: Setting) -> PartDivision:
    """Division by Jacobi's quartic and by the relation of η."""
    below = _negative_part(p)
    columns: list[list[Combination]] = [[] for _ in range(len(ring.GENERATORS) + 1)]
    for grade, (cofactors, remainder) in setting.divisions(p.scaled(1, below, -1)).items():
        for column, part in zip(columns, (*cofactors, remainder), strict=True):
            column.append(setting.in_atoms(part, grade).scaled(1, below))
    *sums, rest = map(Combination.sum, columns)
    pairs = zip(sums, ring.GENERATORS.items(), strict=True)
    return PartDivision([(c, setting.in_atoms(g)) for c, (name, g) in pairs if c or name == "quartic"], rest)


def divided(value: Quotient, setting: Setting, write: AtomPrinter) -> WrittenDivision:
    """The division of the numerator: by b1 and b2 over K if it holds the variable, and else among the constants."""
    value = moved_below(value)
    if any(a.form for a in value.numerator.atoms()):
        return WrittenDivision(*divide_over_k(value.numerator, setting, write)).over(value, write)
    return WrittenDivision.of(_among_constants(value.numerator, setting), write).over(value, write)
