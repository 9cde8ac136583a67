"""The proof that a tree of numbers is zero, which the prover and the checker share. docs/values.md gives the argument."""

from dataclasses import dataclass
from fractions import Fraction
from math import floor

from idealtheta.atoms.combination import times
from idealtheta.families.closed_forms import written_out
from idealtheta.families.notes import Law
from idealtheta.language.tree import Expr, Nome
from idealtheta.values.forms import FieldPeriod
from idealtheta.values.gammas import Gamma, in_independent_gammas, period_in_gammas
from idealtheta.values.numbers import Base, Exact
from idealtheta.values.powers import substituted
from idealtheta.values.separation import Bracket, Separation, algebraic_zero, all_bases, graded
from idealtheta.values.trees import ExactEvaluator


@dataclass(frozen=True)
class Vanishing:
    """Why a number is zero: it is a sum of transcendental monomials, whose algebraic coefficients are all zero."""

    separations: tuple[Separation, ...]
    """One for each coefficient that does not cancel as it is written."""
    discriminants: tuple[int, ...]
    """Those of the fields in which modular forms are evaluated."""
    periods: tuple[int, ...]
    """Those for which the Chowla–Selberg formula is used."""
    has_gammas: bool
    laws: tuple[Law, ...]


def _multiplied_out(number: Exact) -> Exact:
    """The number times a monomial, with no whole power left of a bracket that is not algebraic."""
    for base in number.bases():
        if isinstance(base, Bracket) and not base.is_algebraic:
            exponents = {monomial: floor(dict(monomial).get(base, 0)) for monomial in number.terms}
            if any(exponents.values()):
                least = min(exponents.values())
                terms = (
                    Exact([(times(m, [(base, Fraction(-e))]), number.terms[m])])
                    * Exact.product([base.body] * (e - least))
                    for m, e in exponents.items()
                )
                return _multiplied_out(Exact.sum(terms))
    return number


def _periods_to_replace(number: Exact) -> list[FieldPeriod]:
    """All, if there are values of Γ to compare them with."""
    bases = all_bases(number)
    has_gammas = any(isinstance(base, Gamma) for base in bases)
    return [base for base in bases if isinstance(base, FieldPeriod) and has_gammas]


def _in_independent_gammas(number: Exact, periods: list[FieldPeriod]) -> Exact:
    images: dict[Base, Exact] = {period: period_in_gammas(period) for period in periods}
    number = substituted(number, images.get) if images else number
    gammas = [base for base in all_bases(number) if isinstance(base, Gamma)]
    return substituted(number, in_independent_gammas(gammas).get) if gammas else number


def exact_value(tree: Expr, nome: Nome) -> tuple[Exact, tuple[Law, ...]]:
    """The value of a tree of numbers, and the laws by which its sums were evaluated."""
    values = ExactEvaluator(nome)
    return values(written_out(tree)), tuple(dict.fromkeys(values.laws))


def vanishing(number: Exact, laws: tuple[Law, ...] = ()) -> Vanishing | None:
    """The proof that a number is zero; None if one of its algebraic coefficients is not."""
    bases, periods = all_bases(number), _periods_to_replace(number)
    separations = []
    for part in graded(_multiplied_out(_in_independent_gammas(number, periods))).values():
        if (found := algebraic_zero(part)) is None:
            return None
        separations.append(found)
    fields = {base.class_field.discriminant for base in bases if base.class_field}
    fields |= {base.point.field_discriminant for base in bases if isinstance(base, FieldPeriod)}
    return Vanishing(
        tuple(separations),
        tuple(sorted(fields, reverse=True)),
        tuple(period.point.field_discriminant for period in periods),
        any(isinstance(base, Gamma) for base in bases),
        laws,
    )
