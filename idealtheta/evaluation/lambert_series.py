"""Intervals for Lambert series in canonical form."""

from fractions import Fraction
from itertools import count
from math import floor, isqrt

from flint import acb, arb

from idealtheta.atoms.atom import Monomial
from idealtheta.atoms.matrices import Matrix
from idealtheta.bounds import require
from idealtheta.evaluation.places import disc
from idealtheta.families.intervals import exact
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


def _length(f: Lambert, size: arb) -> tuple[int, arb]:
    """How many coefficients are needed, and a bound of the rest. That of xᴺ is at most N^(i+1)."""
    power = f.order + 1
    for length in (2**k + j * 2 ** (k - 2) for k in count(3) for j in range(4)):
        ratio = size * (1 + arb(1) / length) ** power
        rest = arb(length) ** power * size**length / (1 - ratio)
        if (ratio < 1 and rest < arb(2) ** -working_bits()) or length > 1 << 62:
            break
    return length, rest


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
    length, rest = _length(f, log_x.real.exp())
    if length > _MOST_DIRECT_TERMS and f.is_modular and not f.alpha:
        tau = log_x / acb(0, 2 * arb.pi())
        if (gamma := _reducing_matrix(tau)).c:
            return _by_its_law(f.replaced(scale=1), tau, gamma)
    return _by_its_coefficients(f, log_x, length) + disc(rest)
