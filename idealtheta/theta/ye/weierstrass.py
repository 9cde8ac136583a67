"""Elliptic quotients of theta functions as rational functions of ℘ and ℘′ (Ye's Lemma 4.1 and Theorem 4.5)."""

from collections import Counter, defaultdict
from fractions import Fraction
from math import prod

from flint import fmpq

from idealtheta.errors import UnsupportedError
from idealtheta.fields.cyclotomic import Cyclotomic, Number, inverse, power
from idealtheta.theta.ye.indeterminates import Argument, Exponential, YeTheta, YeWp, argument_of
from idealtheta.theta.ye.polynomials import YePolynomial
from idealtheta.theta.ye.taylor import pole_order
from idealtheta.theta.ye.theta_quotients import exponents, half_period_value, theta_constants
from idealtheta.theta.ye.zeros import YeMultiplier, exponential_parts, quasi_elliptic_components, vanishes

_VALUE_TEXT = {2: "- (theta3^4 + theta4^4)/3", 3: "- (theta2^4 - theta4^4)/3", 4: "+ (theta2^4 + theta3^4)/3"}


def _by_multiplier(f: YePolynomial, z: str, least: Fraction) -> dict[tuple[Argument, YeMultiplier], YePolynomial]:
    """The parts of f/q^least that change in one way over the periods, without their factors exp(imz)."""
    parts: dict[tuple[Argument, YeMultiplier], YePolynomial] = defaultdict(lambda: YePolynomial.of(0))
    for exponential, part in exponential_parts(f).items():
        if exponential.power != least:
            part *= YePolynomial.of(Exponential((), exponential.power - least))
        for multiplier, component in quasi_elliptic_components(part, z).items():
            parts[exponential.argument, multiplier] += component
    return parts


def _quasi_elliptic_quotient(top: YePolynomial, bottom: YePolynomial, z: str) -> tuple[YePolynomial, YePolynomial]:
    """An equal quotient of two functions with one multiplier. By Theorem 4.1, an elliptic one is that of any two."""
    least = min(exponential.power for exponential in exponential_parts(bottom))
    key, new_bottom = next(pair for pair in _by_multiplier(bottom, z, least).items() if not vanishes(pair[1]))
    new_top = _by_multiplier(top, z, least)[key]
    if not vanishes(top * new_bottom - new_top * bottom):
        raise UnsupportedError(f"this is not an elliptic function of {z} with the periods pi and pi*tau")
    return new_top, new_bottom


def _even_and_odd(
    f: YePolynomial, beta: Counter[int], gaps: dict[int, YePolynomial]
) -> tuple[YePolynomial, YePolynomial]:
    """A and B in the differences `gaps` = ℘ − e, with f = (A + B·℘′)·(a factor that depends on β alone).

    Every monomial θ^α(z) of f has an elliptic quotient by θ^β(z), so α_j + β_j has one parity for j = 2, 3, 4.
    """
    parts = [YePolynomial.of(0), YePolynomial.of(0)]
    for monomial, term in f.collected(lambda x: bool(argument_of(x))).items():
        alpha = exponents(monomial)
        for j in (2, 3, 4):
            term *= theta_constants(j) ** (alpha[1] + alpha[j]) * gaps[j] ** ((alpha[j] + beta[j] % 2) // 2)
        odd = (alpha[2] + beta[2]) % 2
        parts[odd] += term * fmpq(-1, 2) ** odd
    return parts[0], parts[1]


def _tidied(p: YePolynomial) -> YePolynomial:
    """p after Jacobi's θ1′ = θ2·θ3·θ4 and θ3⁴ = θ2⁴ + θ4⁴, which Algorithm 3.2 proves."""
    fourth_power = theta_constants(2) ** 4 + theta_constants(4) ** 4
    total = YePolynomial.of(0)
    for monomial, term in (
        p.substituted({YeTheta(1, 1): theta_constants(2, 3, 4)}).collected(lambda x: x == YeTheta(3)).items()
    ):
        n = exponents(monomial)[3]
        total += term * theta_constants(3) ** (n % 4) * fourth_power ** (n // 4)
    return total


def _by_powers_of_wp(p: YePolynomial) -> tuple[Number, str]:
    """A number and a text whose product is p; the text starts with the highest power of ℘, and with no minus sign."""
    terms = sorted(p.collected(lambda x: isinstance(x, YeWp)).items(), key=lambda term: -pole_order(term[0]))
    first = next(terms[0][1].terms())[1]
    unit = first if isinstance(first, Cyclotomic) or not p.indeterminates() else 1 if first > 0 else -1
    pieces = [
        (f"({c * inverse(unit)})" if monomial else str(c * inverse(unit))) + "".join(f"*{x}^{n}" for x, n in monomial)
        for monomial, c in terms
    ]
    return unit, "(" + " + ".join(pieces) + ")"


def _factored_text(top: YePolynomial, bottom: YePolynomial, names: list[tuple[YePolynomial, str, int]]) -> str:
    """top/bottom in lowest terms and in factors. A factor that is listed in `names` is written as a power of text."""
    known = {str(p.normalized()): (1 / p.value.leading_coefficient(), text, n) for p, text, n in names}
    scale: Number = fmpq(1)
    powers = Counter[str]()
    for p, sign in zip(top.cancelled(bottom), (1, -1), strict=True):
        content, factors = p.value.factor()
        scale *= content**sign
        for value, n in factors:
            factor = YePolynomial(p.ring, value)
            unit: Number
            if (key := str(factor.normalized())) in known:
                ratio, text, multiplicity = known[key]
                unit = ratio * value.leading_coefficient()
            else:
                (unit, text), multiplicity = _by_powers_of_wp(factor), int(bool(factor.indeterminates()))
            scale *= power(unit, sign * n)
            powers[text] += sign * n * multiplicity
    ordered = sorted(powers, key=lambda text: ("wp" in text, "wp'" in text, text.strip("(")))
    above, below = ([f"{text}^{s * powers[text]}" for text in ordered if s * powers[text] > 0] for s in (1, -1))
    return "*".join([f"({scale})", *above]) + (f"/({'*'.join(below)})" if below else "")


def weierstrass_text(top: YePolynomial, bottom: YePolynomial, z: str) -> str:
    """top/bottom, polynomials in the θ_j(z) and in constants, as (A(℘) + B(℘)·℘′)/C(℘)."""
    top, bottom = _quasi_elliptic_quotient(top, bottom, z)
    wp, wp_prime = (YePolynomial.of(YeWp(k, ((z, Fraction(1)),))) for k in (0, 1))
    gaps = {j: wp - half_period_value(j) for j in (2, 3, 4)}
    beta = exponents(next(iter(bottom.collected(lambda x: bool(argument_of(x))))))
    (a, b), (c, d) = _even_and_odd(top, beta, gaps), _even_and_odd(bottom, beta, gaps)
    if d:  # multiply above and below by c − d·℘′
        square = prod(gaps.values(), start=YePolynomial.of(4))
        a, b, c = a * c - b * d * square, b * c - a * d, c * c - d * d * square
    numerator = _tidied(a + b * wp_prime)
    names = [(_tidied(gaps[j]), f"({wp} {_VALUE_TEXT[j]})", 1) for j in (2, 3, 4)]
    names += [(theta_constants(3), "theta3", 1), (_tidied(theta_constants(3) ** 4), "theta3", 4)]
    return _factored_text(numerator, _tidied(c), names) if numerator else "0"
