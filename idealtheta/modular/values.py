"""Intervals for the values of modular forms at any point of the upper half plane, at Arb's working precision."""

from math import factorial, prod

from flint import acb, acb_series, ctx, fmpq

from idealtheta.atoms.atom import Atom, Monomial, normalising_turn, require_kind
from idealtheta.atoms.combination import Combination
from idealtheta.fields.cyclotomic import rational, root_of_unity, square_root, to_acb
from idealtheta.modular.transformation import branches


def _theta_sum(a: Atom, tau: acb) -> acb:
    """Σ n^order·e(n²τ/2 + nβ) over Z + α: a derivative in β of e(α²τ/2 + αβ)·θ₃(π(β + ατ))."""
    require_kind(a, "theta")
    alpha, turn = rational(a.alpha), acb(0, 2) * acb.pi()
    cap, ctx.cap = ctx.cap, a.order + 1
    try:
        beta = acb_series([acb(rational(a.beta)), 1 / turn])
        series = ((beta + tau * alpha / 2) * alpha * turn).exp() * (beta + tau * alpha).modular_theta(tau)[2]
        return acb(series[a.order] * factorial(a.order))
    finally:
        ctx.cap = cap


def _eisenstein(weight: int, tau: acb) -> acb:
    """From the quasi-period and the invariants of the lattice Z + τZ."""
    if weight == 2:
        return 6 * acb(fmpq(1, 2)).elliptic_zeta(tau) / acb.pi() ** 2
    g2, g3 = tau.elliptic_invariants()
    return (g2 * fmpq(3, 4) if weight == 4 else g3 * fmpq(27, 8)) / acb.pi() ** weight


def _atom_value(a: Atom, tau: acb) -> acb:
    argument = tau * rational(a.scale) + rational(a.shift)
    if a.kind == "eisenstein":
        return _eisenstein(a.order, argument)
    plain = argument.modular_eta() if a.kind == "eta" else _theta_sum(a, argument)
    return plain * acb(rational(-2 * normalising_turn(a))).exp_pi_i()


def _monomial_value(monomial: Monomial, tau: acb) -> acb:
    total = acb(0)
    for turn, square, branch in branches(monomial):
        factor = to_acb(root_of_unity(turn) * square_root(square))
        total += prod((_atom_value(a, tau) ** e for a, e in branch), start=factor)
    return total


def value_at(form: Combination, tau: acb) -> acb:
    """An interval that holds the value of a holomorphic polynomial in modular atoms."""
    return sum((to_acb(c) * _monomial_value(monomial, tau) for monomial, c in form.terms.items()), acb(0))
