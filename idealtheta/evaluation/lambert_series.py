"""Intervals for Lambert series in canonical form."""

from fractions import Fraction
from math import floor, isqrt

from flint import acb, arb

from idealtheta.atoms.atom import Monomial
from idealtheta.atoms.matrices import Matrix
from idealtheta.bounds import require
from idealtheta.families.intervals import disc, exact, terms_needed
from idealtheta.families.lambert import Lambert
from idealtheta.fields.cyclotomic import to_acb
from idealtheta.precision import working_bits

_MOST_DIRECT_TERMS = 5_000


def _midpoint(x: arb) -> Fraction:
    mantissa, exponent = map(int, x.mid().man_exp())
    return mantissa * Fraction(2) ** exponent if exponent > -4 * working_bits() else Fraction(0)


def _reducing_matrix(tau: acb) -> Matrix:
    """γ with c > 0, or a translation, such that γ⁻¹τ lies about in the fundamental domain."""
    x, y = _midpoint(tau.real), _midpoint(tau.imag)
    a, b, c, d = 1, 0, 0, 1
    while True:
        shift = floor(x + Fraction(1, 2))
        x, b, d = x - shift, b + a * shift, d + c * shift
        if not 0 < (norm := x * x + y * y) < Fraction(9, 10) or not y:
            return Matrix(a, b, c, d) if (c, d) > (0, 0) else Matrix(-a, -b, -c, -d)
        x, y, a, b, c, d = -x / norm, y / norm, b, -a, d, -c


def _by_its_law(f: Lambert, tau: acb, gamma: Matrix) -> acb:
    """An Eisenstein series, from its branches at the reduced point."""
    reduced = (gamma.d * tau - gamma.b) / (gamma.a - gamma.c * tau)
    weights: dict[Monomial, acb] = {}
    for turn, square, monomial in f.branches():
        weights[monomial] = weights.get(monomial, 0) + exact(2 * turn).exp_pi_i() * exact(square).sqrt()
    total = acb(0)
    for ((branch, _),), weight in weights.items():
        turn, square, image = branch.slashed(gamma)
        total += weight * exact(2 * turn).exp_pi_i() * exact(square).sqrt() * image.value(reduced)
    return total * (gamma.c * reduced + gamma.d) ** (f.twice_weight // 2)


def _by_its_coefficients(f: Lambert, log_x: acb, length: int) -> acb:
    """In blocks, so that few powers are needed and none is reached by a long chain of products."""
    require("series_length", 4 * length, "the work for the terms of a Lambert series")
    block = isqrt(length) + 1
    small = [(log_x * k).exp() for k in range(block)]
    sums = [acb(0)] * block
    for exponent, c in f.replaced(scale=1).series(length).terms():
        high, low = divmod(int(exponent), block)
        sums[high] += small[low] * to_acb(c)
    return sum((partial * (log_x * high * block).exp() for high, partial in enumerate(sums)), acb(0))


def lambert_interval(f: Lambert, log_q: acb) -> acb:
    """Its value. Near the unit circle an Eisenstein series is moved away from there first."""
    log_x = log_q * exact(f.scale)
    if not log_x.real < 0:
        return acb("nan")
    length, rest = terms_needed(log_x.real.exp(), f.order + 1)  # the coefficient of xᴺ is at most N^(i+1)
    if length > _MOST_DIRECT_TERMS and f.is_modular and not f.alpha:
        tau = log_x / acb(0, 2 * arb.pi())
        if (gamma := _reducing_matrix(tau)).c:
            return _by_its_law(f.replaced(scale=1), tau, gamma)
    return _by_its_coefficients(f, log_x, length) + disc(rest)
