"""Classes II and III: whether a function of z vanishes, by counting its zeros (Ye's thesis, Algorithms 4.1 and 5.1).

The thesis divides a quasi-elliptic component by one of its terms. Here the component itself is expanded: the term is
a power of z times a unit, so the coefficients of the one vanish exactly as far as those of the other.
"""

from collections import defaultdict
from fractions import Fraction
from math import lcm
from typing import NamedTuple

from idealtheta.fields.cyclotomic import rational
from idealtheta.theta.ye.constants import refined_test
from idealtheta.theta.ye.decision import Failure, Record
from idealtheta.theta.ye.indeterminates import (
    Argument,
    Exponential,
    Indeterminate,
    YeTheta,
    YeWp,
    argument_of,
    combination,
    is_modular,
)
from idealtheta.theta.ye.jacobi_forms import leading_coefficient_test
from idealtheta.theta.ye.polynomials import Monomial, YePolynomial
from idealtheta.theta.ye.taylor import laurent_series, multiple, pole_order

_SHORT = 12  # so many coefficients are written out in any case


class YeMultiplier(NamedTuple):
    """How a product of thetas changes over the periods (Table 5.1), after z → scale·z has made its multiples whole.

    Under z → z + π it gains (−1)^over_pi. Under z → z + πτ it gains (−1)^over_pi_tau·q^(−ω)·exp(−2i·slope), where the
    slope is ω·z plus a combination of the other variables. It has ω zeros in a period parallelogram.
    """

    scale: int
    omega: int
    slope: Argument
    over_pi: int
    over_pi_tau: int


def variables(f: YePolynomial) -> list[str]:
    """The free variables of f."""
    return sorted({name for x in f.indeterminates() for name, _ in argument_of(x)})


def _whole_multiples(f: YePolynomial, z: str, scale: int) -> dict[Indeterminate, int]:
    return {x: int(a * scale) for x in f.indeterminates() if (a := multiple(x, z))}


def exponential_parts(f: YePolynomial) -> dict[Exponential, YePolynomial]:
    """The coefficient of each exp(i·argument)·q^power. f vanishes exactly if they all do.

    For exp(imz) gains q^m under z → z + πτ, and q^r at −1/τ is no polynomial in τ with periodic coefficients.
    """
    parts: dict[Exponential, YePolynomial] = defaultdict(lambda: YePolynomial.of(0))
    for monomial, coefficient in f.collected(lambda x: isinstance(x, Exponential)).items():
        factors = [(x, n) for x, n in monomial if isinstance(x, Exponential)]
        argument = combination(*((n, x.argument) for x, n in factors))
        parts[Exponential(argument, sum((n * x.power for x, n in factors), Fraction(0)))] += coefficient
    return {exponential: part for exponential, part in parts.items() if part}


def vanishes(f: YePolynomial) -> bool:
    """Whether f is identically zero. A single term is not, since no indeterminate is."""
    return all(len(part.value) > 1 and not counting_test(part, Record()) for part in exponential_parts(f).values())


def quasi_elliptic_components(f: YePolynomial, z: str) -> dict[YeMultiplier, YePolynomial]:
    """Definitions 4.4 and 5.3. By Theorems 4.1 and 5.1, f vanishes exactly if they all do."""
    scale = lcm(*(multiple(x, z).denominator for x in f.indeterminates()))
    multiples = _whole_multiples(f, z, scale)

    def multiplier(monomial: Monomial) -> YeMultiplier:
        thetas = [(x, multiples[x], n) for x, n in monomial if isinstance(x, YeTheta) and x in multiples]
        return YeMultiplier(
            scale=scale,
            omega=sum(a * a * n for _, a, n in thetas),
            slope=combination(*((a * n, x.argument) for x, a, n in thetas)),
            over_pi=sum(a * n for x, a, n in thetas if x.j in (1, 2)) % 2,
            over_pi_tau=sum(a * n for x, a, n in thetas if x.j in (1, 4)) % 2,
        )

    return dict(sorted(f.split(multiplier).items(), key=lambda pair: pair[0]))


def lowered(f: YePolynomial, z: str) -> YePolynomial:
    """Λf, for the derivation Λ that sends θ⁽ᵏ⁾(az + …) to k·a·θ⁽ᵏ⁻¹⁾(az + …).

    A component f has f(z + πτ) = multiplier·exp(−2iΛ)f. So Λf vanishes if f does, and f is quasi-periodic if Λf does.
    """

    def rule(x: Indeterminate) -> YePolynomial | None:
        if isinstance(x, YeTheta) and x.k:
            return YePolynomial.of(YeTheta(x.j, x.k - 1, x.argument)) * rational(x.k * multiple(x, z))
        return None

    return f.derived(rule)


def _powers_to_check(f: YePolynomial, z: str, multiplier: YeMultiplier) -> range:
    """The powers of z from the first that can occur in a quasi-periodic f to the last that can be its order at 0.

    That is ω if f is entire. If the factors ℘⁽ᵏ⁾(az) have poles of order up to N, f·θ₁(az)^N is entire: it has a²N more
    zeros than ω, and N of them are at 0.
    """
    multiples = _whole_multiples(f, z, multiplier.scale)
    monomials = f.collected(multiples.__contains__)
    last = multiplier.omega
    for a in {a for x, a in multiples.items() if isinstance(x, YeWp)}:
        last += (a * a - 1) * max(pole_order(tuple((x, n) for x, n in m if multiples[x] == a)) for m in monomials)
    return range(-max(map(pole_order, monomials)), last + 1)


def counting_test(f: YePolynomial, record: Record) -> Failure | None:
    """Algorithm 5.1 with the corrected bound, of which Algorithm 4.1 is the case where every multiple is 1.

    The coefficients in one variable are decided in the others, and at the end by Algorithm 3.2.
    """
    if not (names := variables(f)):
        return refined_test(f, record)
    z = names[-1]
    components = quasi_elliptic_components(f, z)
    for multiplier, component in components.items():
        if failure := _component_test(component, z, multiplier, record):
            return (
                failure.after(f"a component with {multiplier.omega} zeros in {z}") if len(components) > 1 else failure
            )
    return None


def _component_test(f: YePolynomial, z: str, multiplier: YeMultiplier, record: Record) -> Failure | None:
    if not f or (key := f.normalized()) in record.vanishing:
        return None
    if failure := _component_test(lowered(f, z), z, multiplier, record):
        return failure.after(f"the lowered form in {z}")
    powers = _powers_to_check(f, z, multiplier)
    record.z_bounds.append(powers[-1])
    quick = len(powers) > _SHORT and variables(f) == [z] and all(map(is_modular, f.indeterminates()))
    if failure := (leading_coefficient_test if quick else coefficient_test)(f, z, powers, record):
        return failure
    record.vanishing.add(key)
    return None


def coefficient_test(f: YePolynomial, z: str, powers: range, record: Record) -> Failure | None:
    """Whether f has none of these powers of z, as the thesis decides it: each coefficient is written out and tested."""
    coefficient = laurent_series(f, z, powers[-1])
    for n in powers:
        if failure := counting_test(coefficient(n), record):
            return failure.after(f"the coefficient of {z}^{n}")
    return None
