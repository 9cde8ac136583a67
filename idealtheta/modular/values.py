"""Intervals for the values of modular forms at any point of the upper half plane, within `working_precision`."""

from math import prod

from flint import acb

from idealtheta.atoms.atom import Monomial
from idealtheta.atoms.combination import Combination
from idealtheta.atoms.transformation import branches
from idealtheta.fields.cyclotomic import root_of_unity, square_root, to_acb


def _monomial_value(monomial: Monomial, tau: acb) -> acb:
    total = acb(0)
    for turn, square, branch in branches(monomial):
        factor = to_acb(root_of_unity(turn) * square_root(square))
        total += prod((a.value(tau) ** e for a, e in branch), start=factor)
    return total


def value_at(form: Combination, tau: acb) -> acb:
    """An interval that holds the value of a holomorphic polynomial in modular atoms."""
    return sum((to_acb(c) * _monomial_value(monomial, tau) for monomial, c in form.terms.items()), acb(0))
