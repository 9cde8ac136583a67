"""`normal_form`: an expression as Σ cofactor·generator + normal form."""

from contextlib import suppress
from dataclasses import dataclass
from fractions import Fraction
from math import lcm
from typing import Any, NamedTuple

from idealtheta.api.results import ExpressionResult
from idealtheta.api.rings.levels import Level, level_text
from idealtheta.api.rings.thetas import WrittenDivision, divided, moved_below
from idealtheta.atoms.combination import Combination, Quotient, common_monomial
from idealtheta.atoms.grades import Q
from idealtheta.atoms.points import Period
from idealtheta.bounds import checked_level
from idealtheta.errors import InvalidInputError, LimitError, UnsupportedError
from idealtheta.families.eisenstein import Eisenstein
from idealtheta.families.printing import AtomPrinter, printer, printer_like
from idealtheta.families.products import canonical_products
from idealtheta.families.theta_series import Theta
from idealtheta.families.weierstrass import Wp, without_weierstrass
from idealtheta.fields import cyclotomic
from idealtheta.fields.integers import divisors
from idealtheta.language import build, read_statement, to_text
from idealtheta.language.tree import Expr, Num, difference
from idealtheta.modular.eta_quotients import EtaPart
from idealtheta.modular.valence import grouped
from idealtheta.proof.decide import is_zero, substitutions, translated
from idealtheta.proof.division import PartDivision
from idealtheta.proof.methods.level_ideal import level_division
from idealtheta.proof.prover import Prover
from idealtheta.theta.classes import Setting, setting_of
from idealtheta.theta.fractions import lowest_terms

_CAVEATS = {  # by whether the ring was chosen from the input, and whether the form is that ring's one form
    (False, True): "",
    (False, False): "only the numerator is reduced, so the form depends on how the input is written",
    (True, True): "the form depends on the ring, which was chosen from the input",
    (True, False): "the ring was chosen from the input, and the form depends on how that is written",
}


@dataclass(frozen=True, eq=False)
class NormalForm(ExpressionResult):
    """expression = Σ cofactors[i]·generators[i] + normal_form, each as text that can be read back. Zero is false."""

    normal_form: str
    generators: tuple[str, ...]
    cofactors: tuple[str, ...]
    ring: str = ""
    """The ring in which it is the normal form."""
    caveat: str = ""
    """How the form depends on the way the input is written; empty if every equal function gets the same."""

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


class _Reduction(NamedTuple):
    """A division, the ring that it was done in, and whether its remainder is that ring's one form of the function."""

    written: WrittenDivision
    ring: str
    is_unique: bool


def _at_level(p: Combination, level: Level) -> PartDivision:
    """Division by the level's basis, for each power of q and each coordinate of the coefficients."""
    p, variables = level.in_variables(p), level.variables
    n, divisions = lcm(*map(cyclotomic.order_of, p.terms.values())), []
    for part in grouped(p, lambda monomial: dict(monomial).get(Q, 0)):
        outside = frozenset((a, e) for a, e in common_monomial(part.terms) if e < 0 or a is Q)
        rows: dict[Any, list[Any]] = {}
        for monomial, c in part.scaled(1, outside, -1).terms.items():
            for turn, x in cyclotomic.coordinates(c, n):
                rows.setdefault(turn, []).append(([dict(monomial).get(a, 0) for a in variables], x))
        for turn, coordinate in rows.items():
            division = level_division(EtaPart(variables, divisors(level.level), Fraction(1, level.unit), coordinate))
            divisions.append((Combination({outside: cyclotomic.root_of_unity(turn)}), division))
    return PartDivision.sum(divisions)


def _in_level(value: Quotient, level: Level, write: AtomPrinter) -> _Reduction:
    """A polynomial is divided. Anything else gets its one form first, if it has one, and the difference is divided."""
    name, p = f"the ring of level {level.level}", level.in_variables(value.numerator)
    is_polynomial = not value.factors and all(e > 0 or a is Q for monomial in p.terms for a, e in monomial)
    form = None
    if not is_polynomial:
        with suppress(InvalidInputError, LimitError):  # the denominator is of another level, or the form is too dear
            form = level.form(value)
    division = _at_level(p if form is None else p - form * value.denominator(), level)
    written = WrittenDivision.of(division, write).over(value, write)
    if is_polynomial or not (form is not None or division.remainder):
        form = division.remainder
    elif form is None:
        return _Reduction(written, name, is_unique=False)
    else:
        assert not division.remainder, "the form is the same function"
    return _Reduction(written._replace(remainder=level.printer_for(form).combination(form)), name, is_unique=True)


def _in_theta_ring(value: Quotient, setting: Setting, write: AtomPrinter) -> _Reduction:
    """The division of the quotient's one form, and of the difference to it, where the denominator is in the ring too."""
    tau = write.period(Period(setting.scale))
    name = f"the theta ring in {to_text(write.point(setting.z))} and {to_text(tau)}"
    direct = divided(value, setting, write)
    form = None
    if setting_of(value.atoms(), 1) == setting:
        with suppress(LimitError):  # the norm of a long denominator is too dear
            form = lowest_terms(value, setting)
    if form is None:
        return _Reduction(direct, name, is_unique=False)
    final = divided(form, setting, write)
    if final.remainder == direct.remainder:
        return _Reduction(direct, name, is_unique=True)
    first = divided(Quotient.sum([value, form * Quotient(Combination.constant(-1))]), setting, write)
    assert first.remainder == Num(0), "the form is the same function"
    cofactors: dict[Expr, list[Expr]] = {}
    for generator, cofactor in zip(first.generators + final.generators, first.cofactors + final.cofactors, strict=True):
        if cofactor != Num(0):
            cofactors.setdefault(generator, []).append(cofactor)
    written = WrittenDivision(list(cofactors), list(map(build.total, cofactors.values())), final.remainder)
    return _Reduction(written, name, is_unique=True)


def _among_its_terms(value: Quotient, write: AtomPrinter) -> _Reduction:
    p = value.numerator
    if not p.variables():
        division = Prover().division(canonical_products(p))
    elif is_zero(p):
        division = PartDivision([(Combination.constant(1), p)], Combination({}))
    else:
        raise UnsupportedError(
            "the expression is not zero, and in several variables, nomes or torsion shifts it has no canonical form; "
            "prove shows the consequence whose normal form is not zero"
        )
    return _Reduction(
        WrittenDivision.of(division, write).over(value, write), "the ring of its own terms", is_unique=False
    )


def _theta_setting(value: Quotient) -> Setting | None:
    """The setting of the whole quotient, or else of its numerator, if that is more than a polynomial in η."""
    for atoms in (value.atoms(), value.numerator.atoms()):
        if any(isinstance(a, Theta | Eisenstein | Wp) for a in atoms) and (setting := setting_of(atoms, 1)):
            return setting
    return None


def normal_form(expression: object, *, level: int | None = None, nome: str | None = None) -> NormalForm:
    """The normal form of an expression, or of the difference of an equation's sides, with its cofactors.

    With `level` the ring is that level's, and equal functions get one form. Otherwise the ring is chosen from the
    input: the theta ring if it holds the expression, and else that of the expression's own terms. The result names it.

    >>> found = normal_form("theta3^4")
    >>> found.normal_form, found.generators, found.cofactors, found.ring
    ('theta2^4 + theta4^4', ('-theta2^4 + theta3^4 - theta4^4',), ('1',), 'the theta ring in z and tau')
    >>> print(normal_form("(eta1^16*eta4^8 + 16*eta1^8*eta4^16)/eta2^24", level=4))
    1
    """
    statement = read_statement(expression, nome=nome)
    if len(statement.sides) > 2 or statement.modulus or statement.clauses:
        raise InvalidInputError("reduce takes one expression or one equation")
    level = None if level is None else checked_level(level)
    for name, meaning in substitutions(statement).items():
        raise UnsupportedError(f"a normal form needs {meaning} in place of {name}; write it so")
    value = moved_below(translated(difference(*statement.sides), statement.nome))
    if any(a.kind == "root" for a in value.atoms()):
        raise UnsupportedError("no ring gives a normal form to a root that is no eta quotient; `prove` takes roots")
    if not setting_of(value.numerator.atoms(), 1):
        value = moved_below(Quotient(without_weierstrass(value.numerator), value.factors))
    write = printer_like(statement.sides, statement.nome, value.atoms())
    if level is not None:
        result = _in_level(value, Level(level, statement.nome), write)
    elif setting := _theta_setting(value):
        result = _in_theta_ring(value, setting, printer(statement.nome, True))
    else:
        result = _among_its_terms(value, write)
    generators, cofactors, remainder = result.written
    text = level_text if level else to_text
    caveat = "" if remainder == Num(0) else _CAVEATS[level is None, result.is_unique]
    return NormalForm(text(remainder), tuple(map(text, generators)), tuple(map(text, cofactors)), result.ring, caveat)
