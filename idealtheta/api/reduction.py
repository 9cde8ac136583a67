"""`normal_form`: an expression as Σ cofactor·generator + normal form."""

import re
from dataclasses import dataclass
from fractions import Fraction
from math import lcm
from typing import Any

from idealtheta.atoms.atom import Atom, Monomial
from idealtheta.atoms.combination import Combination, Quotient, common_monomial
from idealtheta.atoms.grades import Q
from idealtheta.errors import InvalidInputError, UnsupportedError
from idealtheta.families.eisenstein import Eisenstein
from idealtheta.families.eta import Eta
from idealtheta.families.printing import Printer, printer, printer_like
from idealtheta.families.products import canonical_products
from idealtheta.families.theta_series import Theta
from idealtheta.families.weierstrass import Wp, without_weierstrass
from idealtheta.fields import cyclotomic
from idealtheta.language import build, read_expression, read_statement, to_latex, to_text
from idealtheta.language.formulas import Formula
from idealtheta.language.tree import Expr, Num, difference
from idealtheta.modular.eta_quotients import EtaPart
from idealtheta.modular.newman import divisors
from idealtheta.modular.valence import grouped
from idealtheta.proof.decide import is_zero, substitutions, translated
from idealtheta.proof.division import Division
from idealtheta.proof.methods.level_ideal import level_division
from idealtheta.proof.prover import Prover
from idealtheta.theta import ring
from idealtheta.theta.classes import Setting, setting_of
from idealtheta.theta.over_k import divide_over_k


@dataclass(frozen=True, eq=False)
class NormalForm(Formula):
    """expression = Σ cofactors[i]·generators[i] + normal_form, each as text that can be read back. Zero is false."""

    normal_form: str
    generators: tuple[str, ...]
    cofactors: tuple[str, ...]

    def __str__(self) -> str:
        return self.normal_form

    def __bool__(self) -> bool:
        return self.normal_form != "0"

    def __eq__(self, other: object) -> bool:
        """Whether the normal forms read the same; 0 and text may stand on the other side."""
        return isinstance(other, NormalForm | str | int) and str(other) == self.normal_form

    def __hash__(self) -> int:
        return hash(self.normal_form) if self else 0

    def _expression_(self) -> str:
        return self.normal_form

    def to_sympy(self) -> Any:
        """The normal form as a SymPy expression."""
        from idealtheta.language import to_sympy

        return to_sympy(read_expression(self.normal_form))

    def _repr_latex_(self) -> str:
        return f"${to_latex(read_expression(self.normal_form))}$"


def _negative_part(p: Combination) -> Monomial:
    return frozenset((a, e) for a, e in common_monomial(p.terms) if e < 0)


def _among_constants(p: Combination, setting: Setting) -> Division:
    """Division by Jacobi's quartic and by the relation of η."""
    below = _negative_part(p)
    columns: list[list[Combination]] = [[] for _ in range(len(ring.GENERATORS) + 1)]
    for grade, (cofactors, remainder) in setting.divisions(p.scaled(1, below, -1)).items():
        for column, part in zip(columns, (*cofactors, remainder), strict=True):
            column.append(setting.in_atoms(part, grade).scaled(1, below))
    *sums, rest = map(Combination.sum, columns)
    pairs = zip(sums, ring.GENERATORS.items(), strict=True)
    return Division([(c, setting.in_atoms(g)) for c, (name, g) in pairs if c or name == "quartic"], rest)


def _at_level(p: Combination, level: int, unit: int) -> Division:
    """Division by the level's basis, for each power of q and each coordinate of the coefficients."""
    if level < 1:
        raise InvalidInputError(f"the level must be a positive whole number, not {level}")
    p = canonical_products(without_weierstrass(p))
    variables: list[Atom] = [Eta.of(scale=unit * delta) for delta in divisors(level)]
    if p.atoms() - {Q, *variables}:
        raise InvalidInputError(f"the expression is not a Laurent polynomial in eta(d*tau) with d dividing {level}")
    n, divisions = lcm(*map(cyclotomic.order_of, p.terms.values())), []
    for part in grouped(p, lambda monomial: dict(monomial).get(Q, 0)):
        outside = frozenset((a, e) for a, e in common_monomial(part.terms) if e < 0 or a is Q)
        rows: dict[Any, list[Any]] = {}
        for monomial, c in part.scaled(1, outside, -1).terms.items():
            for turn, x in cyclotomic.coordinates(c, n):
                rows.setdefault(turn, []).append(([dict(monomial).get(a, 0) for a in variables], x))
        for turn, coordinate in rows.items():
            division = level_division(EtaPart(variables, divisors(level), Fraction(1, unit), coordinate))
            divisions.append((Combination({outside: cyclotomic.root_of_unity(turn)}), division))
    return Division.sum(divisions)


def _in_variables(p: Combination) -> Division:
    if not is_zero(p):
        raise UnsupportedError(
            "the expression is not zero, and in several variables, nomes or torsion shifts it has no canonical form; "
            "prove shows the consequence whose normal form is not zero"
        )
    return Division([(Combination.constant(1), p)], Combination({}))


def _written(division: Division, write: Printer) -> tuple[list[Expr], list[Expr], Expr]:
    generators = [write.combination(generator) for _, generator in division.multiples]
    return generators, [write.combination(c) for c, _ in division.multiples], write.combination(division.remainder)


def _moved_below(value: Quotient) -> Quotient:
    """The same quotient with its negative powers in the denominator, but those of η and of θ_j at 0 and at z."""
    setting = setting_of(value.atoms(), 1)
    plain = setting.in_atoms(ring.eta * ring.t2 * (1 + ring.x2 + ring.x3 + ring.x4)).atoms() if setting else set()
    below = frozenset(
        (a, -e)
        for a, e in _negative_part(value.numerator)
        if isinstance(a, Wp) or (setting and isinstance(a, Theta | Eisenstein) and a not in plain)
    )
    return Quotient(value.numerator.scaled(1, below), {**value.factors, Combination({below: 1}): 1}) if below else value


def normal_form(expression: object, *, level: int | None = None, nome: str | None = None) -> NormalForm:
    """The normal form of an expression, or of the difference of an equation's sides, with its cofactors.

    The ring is the theta ring if it holds the expression. Otherwise the generators are those that `prove` would use,
    or the basis of `level`. Of a quotient by a sum, the numerator is reduced.

    >>> normal_form("theta3^4")
    NormalForm(normal_form='theta2^4 + theta4^4', generators=('-theta2^4 + theta3^4 - theta4^4',), cofactors=('1',))
    """
    statement = read_statement(expression, nome=nome)
    if len(statement.sides) > 2 or statement.modulus or statement.clauses:
        raise InvalidInputError("reduce takes one expression or one equation")
    for name, meaning in substitutions(statement).items():
        raise UnsupportedError(f"a normal form needs {meaning} in place of {name}; write it so")
    value = _moved_below(translated(difference(*statement.sides), statement.nome))
    if not setting_of(value.numerator.atoms(), 1):
        value = _moved_below(Quotient(without_weierstrass(value.numerator), value.factors))
    p, setting = value.numerator, setting_of(value.numerator.atoms(), 1)
    write = printer_like(statement.sides, statement.nome, value.atoms())
    if level is not None:
        generators, cofactors, remainder = _written(_at_level(p, level, write.unit), write)
    elif setting and any(isinstance(a, Theta | Eisenstein | Wp) for a in p.atoms()):
        write = printer(statement.nome, True)
        if any(a.form for a in p.atoms()):
            generators, cofactors, remainder = divide_over_k(p, setting, write)
        else:
            generators, cofactors, remainder = _written(_among_constants(p, setting), write)
    else:
        division = _in_variables(p) if p.variables() else Prover().division(canonical_products(p))
        generators, cofactors, remainder = _written(division, write)
    below = [build.power(write.combination(factor), Num(-e)) for factor, e in value.factors.items()]

    def text(tree: Expr, over: list[Expr]) -> str:
        written = to_text(build.product(tree, *over) if over and tree != Num(0) else tree)
        return re.sub(r"\beta\((?:(\d+)\*)?tau\)", lambda m: f"eta{m[1] or 1}", written) if level else written

    return NormalForm(
        text(remainder, below), tuple(text(g, []) for g in generators), tuple(text(c, below) for c in cofactors)
    )
