"""Whether a point lies on the sheet of a Hauptmodul that holds the cusp, by balls along the line from there to i∞.

A series is holomorphic on its star: the plane without the rays that lead outward from its singular points. While x(τ)
stays in the star, the identity between the series and its modular form continues from i∞. Call these functions within
`working_precision`.
"""

from fractions import Fraction

from flint import acb, acb_poly, arb

from idealtheta.families.hypergeometric.table import Parametrisation
from idealtheta.families.intervals import euler_interval, exact_real

_MOST_BALLS = 3000


def reciprocal_singularities(x: Parametrisation) -> list[acb]:
    """1/r for each root r of w, which has the degree 1 or 2."""
    if len(x.w) == 2:
        return [acb(-x.w[1])]
    _, b, c = x.w
    root = acb(b * b - 4 * c).sqrt()
    return [(root - b) / 2, (-root - b) / 2]


def _in_star(x: Parametrisation, q: acb, singularities: list[acb]) -> bool:
    """Whether 1 − x/r avoids (−∞, 0] for each singular point r, and each q in a ball."""
    t = q
    for k, e in x.exponents.items():
        t *= euler_interval(q**k) ** e
    p = acb_poly(list(x.denominator))
    ratios = [(p - acb_poly([0, inverse]))(t) / p(t) for inverse in singularities]
    return all(ratio.is_finite() and (ratio.real > 0 or not ratio.imag.contains(0)) for ratio in ratios)


def is_on_sheet(x: Parametrisation, tau: acb) -> bool:
    """Whether x is shown to stay in the star for all of s·q, 0 ≤ s ≤ 1. That is τ + it for all t ≥ 0, and the cusp."""
    q, singularities = (2 * tau).exp_pi_i(), reciprocal_singularities(x)
    waiting = [(Fraction(0), Fraction(1))]
    for _ in range(_MOST_BALLS):
        low, high = waiting.pop()
        segment: arb = exact_real(low).union(exact_real(high))
        if not _in_star(x, q * segment, singularities):
            middle = (low + high) / 2
            waiting += [(low, middle), (middle, high)]
            if high - low < Fraction(1, 1 << 60):
                return False
        if not waiting:
            return True
    return False
