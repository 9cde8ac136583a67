"""A quick test of the first Laurent coefficients of a function of z, where no term has an anomaly under S.

Written in theta constants, the coefficient of zⁿ has about as many terms as n has partitions. This needs only q-series.
"""

from math import floor

from idealtheta.theta.ye.actions import homogeneous_parts, leading_term_orbit, one_of_each_t_cycle
from idealtheta.theta.ye.decision import Failure, Record
from idealtheta.theta.ye.expansions import leading_term
from idealtheta.theta.ye.polynomials import YePolynomial
from idealtheta.theta.ye.taylor import DoubleSeries


def leading_coefficient_test(f: YePolynomial, z: str, powers: range, record: Record) -> Failure | None:
    """Whether f, which has no lower powers of z, has none of these. It has one ω, and every indeterminate `is_modular`.

    For f of degree w, Ye's Lemma 2.4 gives f(z/τ | −1/τ) = τ^w·exp(iωz²/πτ)·S̃f(z | τ). So all members of LT(f) start
    at one power zⁿ, and S and T permute their coefficients of zⁿ as forms of weight w + n. The order test of Ye's
    Theorem 3.2 applies to these, for one n after the other.
    """
    for weight, part in homogeneous_parts(f):
        orbit = leading_term_orbit(part)
        record.orbit_sizes.append(len(orbit))
        record.q_bounds.append(floor((weight + powers[-1]) * len(orbit) / 6))
        series = DoubleSeries(z, powers[-1], (weight + powers[-1]) / 6)
        members = [(g, series.of(g)) for g in one_of_each_t_cycle(orbit)]
        for n in powers:
            for g, coefficient in members:
                if term := leading_term(coefficient(n), (weight + n) / 6):
                    failure = Failure.of(g, *term, n)
                    return failure if g is members[0][0] else failure.after("a member of an orbit under S and T")
    return None
