"""Values of modular functions at imaginary quadratic points.

The value of j at a point of discriminant D is a root of the class polynomial H_D. If P(j, F) = 0 with P irreducible,
then a finite value of F there is a root of the resultant of H_D and P, which is not zero. Intervals only choose among
the factors of that resultant, and among the roots of the factor.
"""

from __future__ import annotations

from fractions import Fraction
from math import gcd, isqrt, lcm, prod

from flint import acb, fmpq, fmpz_mpoly_ctx, fmpz_poly

from idealtheta.api.exact_numbers import DIGITS, FIRST_BITS, SingularValue, TranscendentalValue
from idealtheta.api.functions import GivenFunction, read_functions
from idealtheta.api.modules import KLEIN
from idealtheta.api.quadratic_points import QuadraticPoint, read_point
from idealtheta.atoms.combination import Quotient
from idealtheta.bounds import require
from idealtheta.curves.ideals import relation_ideal
from idealtheta.errors import IdealThetaError, InvalidInputError, LimitError, UnsupportedError
from idealtheta.families.numeric import Evaluator
from idealtheta.families.trees import free_variables
from idealtheta.fields import cyclotomic
from idealtheta.groebner import Polynomial, PolynomialRing
from idealtheta.language import build, read_expression, to_text
from idealtheta.language.nodes import is_call
from idealtheta.language.nome import nome_of
from idealtheta.language.numbers import is_number
from idealtheta.language.shapes import factors_of
from idealtheta.language.tree import Expr, Num, Pow
from idealtheta.modular.curve import ModularCurve
from idealtheta.modular.cusp_expansion import rescaled_form
from idealtheta.modular.groups import units_modulo
from idealtheta.modular.values import value_at
from idealtheta.precision import working_precision
from idealtheta.samba.coefficients import coefficients_of, field_of
from idealtheta.values.numbers import Exact, Intervals
from idealtheta.values.parts import parts_at
from idealtheta.values.points import reduced_forms
from idealtheta.values.recognition import accurate_interval, annihilators, minimal_among

_SPARE_BITS = 8192


def _norm(p: Polynomial) -> Polynomial:
    """The product of the conjugates of a polynomial over Q(ζ)."""
    n = field_of(coefficients_of([p])).n

    def conjugate(c: cyclotomic.Number, k: int) -> cyclotomic.Number:
        return c.in_smallest_field().conjugate(k) if isinstance(c, cyclotomic.Cyclotomic) else c

    conjugates = {p.ring({m: conjugate(c, k) for m, c in p.terms()}) for k in units_modulo(n)}
    return PolynomialRing(p.ring.names)(prod(conjugates, start=p.ring(1))).primitive()


def _fraction_at(form: Quotient, point: QuadraticPoint) -> tuple[acb, acb]:
    tau = point.interval()
    return value_at(form.numerator, tau), prod((value_at(p, tau) ** e for p, e in form.factors.items()), start=acb(1))


def _candidates(form: Quotient, point: QuadraticPoint) -> list[fmpz_poly]:
    """Irreducible polynomials among whose roots is the value of a function at a point, if that is finite."""

    def value() -> acb:
        above, below = _fraction_at(form, point)
        return above / below

    discriminant = point.discriminant
    (equation,) = relation_ideal({"j": KLEIN, "x": form}).generators
    terms = {monomial: c.p for monomial, c in _norm(equation).terms()}
    stride = gcd(*(e for _, e in terms))  # the equation is one in x^stride
    terms = {(k, e // stride): c for (k, e), c in terms.items()}
    degree = len(reduced_forms(discriminant)) * max(e for _, e in terms)
    cost = degree * isqrt(-discriminant)
    require("expanded_size", cost, "the degree of the resultant times the root of the discriminant")
    ring = fmpz_mpoly_ctx.get(("j", "x"), "lex")
    classes = ring.from_dict({(k, 0): c for k, c in enumerate(fmpz_poly.hilbert_class_poly(discriminant).coeffs())})
    resultant = classes.resultant(ring.from_dict(terms), "j").to_dict()
    polynomial = fmpz_poly([resultant.get((0, k), 0) for k in range(max(e for _, e in resultant) + 1)])
    return minimal_among([factor for factor, _ in polynomial.factor()[1]], stride, value)


def _isolated(p: fmpz_poly, z: acb) -> acb | None:
    """An interval round a root of p with no other root, or None. Where p′ omits 0 on a rectangle, p is injective."""
    if p.degree() == 1:
        return acb(fmpq(-p[0], p[1]))
    if z.imag.contains(0):
        return None if p.derivative()(z.union(z.conjugate())).contains(0) else acb(z.real)
    if z.real.contains(0) and not any(p.coeffs()[1::2]):
        return None if p.derivative()(z.union(-z.conjugate())).contains(0) else acb(0, z.imag)
    return None if p.derivative()(z).contains(0) else z


def _located(form: Quotient, point: QuadraticPoint, candidates: list[fmpz_poly]) -> tuple[fmpz_poly, acb] | None:
    """The one candidate that can vanish at the value, and an isolating interval; None if the precision is too low."""
    above, below = _fraction_at(form, point)
    if below.contains(0):
        of_reciprocals = (fmpz_poly(p.coeffs()[::-1]) for p in candidates)
        may_be_finite = above.contains(0) or any(p(below / above).contains(0) for p in of_reciprocals)
        if not may_be_finite:
            raise InvalidInputError("the function has a pole at this point")
        return None
    return _root_among(candidates, above / below)


def _root_among(candidates: list[fmpz_poly], z: acb) -> tuple[fmpz_poly, acb] | None:
    possible = [p for p in candidates if p(z).contains(0)]
    if len(possible) > 1 or not (z.rel_accuracy_bits() > 4 * DIGITS or possible[0].degree() == 1):
        return None
    interval = _isolated(possible[0], z)
    return None if interval is None else (possible[0], interval)


def _algebraic_number(p: fmpz_poly, interval: acb, discriminant: int) -> SingularValue:
    polynomial = PolynomialRing("x")({(k,): c for k, c in enumerate(p.coeffs())})
    return SingularValue(polynomial.primitive(), interval, discriminant)


def _by_modular_equation(given: GivenFunction, point: QuadraticPoint) -> SingularValue:
    form = given.non_constant()
    scale = ModularCurve([form]).scale  # j has the least degree at the argument in which the function is natural
    form = rescaled_form(form, scale)
    point = QuadraticPoint(point.real / (scale * given.unit), point.square / (scale * given.unit) ** 2)
    candidates = _candidates(form, point)
    bits = FIRST_BITS
    while bits < _SPARE_BITS + 16 * sum(p.height_bits() + p.degree() for p in candidates):
        with working_precision(bits):
            if found := _located(form, point, candidates):
                return _algebraic_number(*found, point.discriminant)
        bits *= 2
    raise UnsupportedError(f"the numerator and the denominator of {given.quoted} both seem to vanish at this point")


def _recognised(number: Exact, candidates: list[fmpz_poly], discriminant: int) -> SingularValue:
    bits = FIRST_BITS
    while True:
        with working_precision(bits):
            if found := _root_among(candidates, accurate_interval(number, bits)):
                return _algebraic_number(*found, discriminant)
        bits *= 2


def _by_parts(exact: list[tuple[Exact, Expr]], discriminant: int) -> SingularValue | TranscendentalValue:
    if not exact:
        return _algebraic_number(fmpz_poly([0, 1]), acb(0), discriminant)
    parts = [(_recognised(number, annihilators(number), discriminant), factor) for number, factor in exact]
    if [factor for _, factor in parts] == [build.ONE]:
        return parts[0][0]
    with working_precision(FIRST_BITS):
        interval = sum((x.interval * Evaluator("eta", Fraction(1), {})(factor) for x, factor in parts), acb(0))
    return TranscendentalValue(tuple((x, to_text(factor)) for x, factor in parts), interval)


def _without_outer_roots(function: Expr) -> tuple[Expr, int]:
    """The least power of a product in which no factor is a root, and its exponent."""
    powers: list[tuple[Expr, Fraction]] = []
    for factor in factors_of(function):
        base, exponent = factor, Fraction(1)
        if isinstance(factor, Pow) and isinstance(factor.exponent, Num):
            base, exponent = factor.base, Fraction(factor.exponent.value)
        if is_call(base, "sqrt"):
            base, exponent = base.args[0], exponent / 2
        powers.append((base, exponent))
    n = lcm(*(exponent.denominator for _, exponent in powers))
    return build.product(*(build.power(base, build.number(exponent * n)) for base, exponent in powers)), n


def _as_modular_function(function: Expr, nome: str | None) -> GivenFunction | None:
    """The function in the atoms, if it is modular of weight 0 over a cyclotomic field."""
    try:
        (given,) = read_functions([function], nome)
        given.modular()
    except IdealThetaError:
        if free_variables(function):
            raise
        return None
    return given


def singular_value(f: object, tau: object, *, nome: str | None = None) -> SingularValue | TranscendentalValue:
    """The value of a modular function, or of a form of any weight, at an imaginary quadratic point.

    >>> singular_value("lambda(tau)", "I*sqrt(2)").minimal_polynomial
    x^2 - 6*x + 1
    >>> singular_value("E4(tau)", "I").radicals
    '3*gamma(1/4)^8/(64*pi^6)'
    """
    function, point = read_expression(f), read_point(tau)
    powered, n = _without_outer_roots(function)
    if given := _as_modular_function(function, nome):
        n = 1
    elif n > 1 and not is_number(function):
        given = _as_modular_function(powered, nome)
    power = None
    try:
        power = _by_modular_equation(given, point) if given else None
    except LimitError:
        require("level", -point.discriminant, "the discriminant of the point")
    if power is not None and n == 1:
        return power
    exact = parts_at(function, read_expression(tau), nome_of(function, nome=nome))
    if power is not None and [factor for _, factor in exact] == [build.ONE]:
        number = exact[0][0]
        candidates = minimal_among([fmpz_poly(power.coefficients())], n, lambda: Intervals().number(number))
        return _recognised(number, candidates, power.discriminant)
    return _by_parts(exact, point.discriminant)
