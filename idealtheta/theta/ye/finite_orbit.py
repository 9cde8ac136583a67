"""Class II with modular coefficients, decided by q-series alone (Ye's thesis, Algorithm 4.2, corrected).

The thesis bounds the order of the Taylor coefficients d_k of f/(ψ(β)·θ^β(z)) as if they had no poles in τ, and lets
the orbit of e1 stand for that of e1 and e3 together. Here the denominators are cleared first, and ℓ covers both.
"""

from collections.abc import Callable
from fractions import Fraction
from math import floor

from idealtheta.bounds import require
from idealtheta.fields.cyclotomic import root_of_unity
from idealtheta.theta.ye.actions import Action, degree, generators, orbit
from idealtheta.theta.ye.decision import Failure, Record
from idealtheta.theta.ye.expansions import leading_term
from idealtheta.theta.ye.indeterminates import YeTheta, argument_of
from idealtheta.theta.ye.polynomials import Monomial, YePolynomial, ring_of
from idealtheta.theta.ye.taylor import DoubleSeries
from idealtheta.theta.ye.theta_quotients import exponents, half_period_value
from idealtheta.theta.ye.zeros import quasi_elliptic_components, variables


def _orbit_size(forms: list[YePolynomial]) -> int:
    """ℓ: the number of images under S and T of the list of forms, up to a common factor, together with e1 and e3."""
    everything = [*forms, half_period_value(2), half_period_value(3)]
    needed = [x for p in everything for x in p.indeterminates()]
    ring = ring_of([*needed, YeTheta(2), YeTheta(3), YeTheta(4)], forms[0].ring.order)

    def on_tuples(action: Action) -> Callable[[tuple[YePolynomial, ...]], tuple[YePolynomial, ...]]:
        return lambda point: tuple(map(action, point))

    start = tuple(p.in_ring(ring) for p in everything)
    graph = orbit(start, {name: on_tuples(action) for name, action in generators(ring).items()})
    roots = [root_of_unity(Fraction(n, 24)) for n in range(24)]
    multiples = sum((*((p * root).in_ring(ring) for p in start[:-2]), *start[-2:]) in graph for root in roots)
    return len(graph) // multiples


def _component_test(f: YePolynomial, z: str, omega: int, weight: Fraction, record: Record) -> Failure | None:
    """f = Σ ψ(α)·θ^α(z) is quasi-elliptic with ω zeros, and each ψ(α) is a modular form of the given weight.

    With β in min(M), let Σ d_k·z^k = θ2^β2·θ3^β3·θ4^β4·f(z)/θ^β(z). By Theorem 4.5, d_k is a combination of the forms
    t_α below with polynomials in e1 and e3. So it is holomorphic, of weight `weight` + (ω − β1)/2 + k, and has at most
    ℓ images up to constant factors. If d_0, …, d_(k−1) vanish, θ1′^β1·d_k is the coefficient of z^(β1+k) in f.
    """
    psi = f.collected(lambda x: bool(argument_of(x)))
    beta1 = min(exponents(monomial)[1] for monomial in psi)
    require("derivative", omega, "the order of the Taylor expansion that counting zeros asks for")
    forms = []
    for monomial, t in psi.items():
        alpha = exponents(monomial)
        for j in (2, 3, 4):
            t *= YePolynomial.of(YeTheta(j)) ** (alpha[j] + alpha[1] - beta1)
        forms.append(t)
    ell = _orbit_size(forms)
    bounds = [
        Fraction(beta1, 4) + (weight + Fraction(omega - beta1, 2) + k) * ell / 6 for k in range(omega - beta1 + 1)
    ]
    record.orbit_sizes.append(ell)
    record.z_bounds.append(omega)
    record.q_bounds.append(floor(bounds[-1]))
    coefficient = DoubleSeries(z, omega, bounds[-1]).of(f)
    for n, bound in enumerate(bounds, beta1):
        if term := leading_term(coefficient(n), bound):
            return Failure.of(f, *term, n)
    return None


def _weight_of_coefficient(monomial: Monomial) -> Fraction:
    return degree(tuple((x, n) for x, n in monomial if not argument_of(x)))


def finite_orbit_test(f: YePolynomial, record: Record) -> Failure | None:
    """Algorithm 4.2, for a polynomial in the θ_j(z) and in modular forms.

    Coefficients of different weights are tested apart, as they give Taylor coefficients of different degrees.
    """
    z = next(iter(variables(f)), "z")
    components = quasi_elliptic_components(f, z)
    for multiplier, component in components.items():
        parts = component.split(_weight_of_coefficient)
        for weight, part in parts.items():
            if failure := _component_test(part, z, multiplier.omega, weight, record):
                step = f"a component with {multiplier.omega} zeros in {z} and coefficients of weight {weight}"
                return failure.after(step) if len(components) > 1 or len(parts) > 1 else failure
    return None
