"""q-expansions straight from the defining sums, with no cache and nothing shared with the prover's."""

from collections.abc import Iterator
from contextlib import suppress
from fractions import Fraction
from functools import lru_cache
from math import gcd, isqrt, lcm, prod

from flint import dirichlet_char, fmpq, fmpq_poly, fmpz, fmpz_poly

from idealtheta.atoms.atom import Atom, Monomial
from idealtheta.atoms.combination import Combination
from idealtheta.atoms.grades import Q
from idealtheta.checker.reading import demand, unknown_kind
from idealtheta.families.weierstrass import without_weierstrass
from idealtheta.fields.cyclotomic import Number, rational, root_of_unity
from idealtheta.series import PrecisionError, QSeries
from idealtheta.series.products import divided
from idealtheta.series.qseries import Exponent, steps_below

EISENSTEIN_FACTORS = {2: -24, 4: 240, 6: -504}
_HIGHEST_TAME_LEVEL = 10_000
_SPANS = [4**k for k in range(1, 8)]


def character_values(label: str) -> tuple[int, list[Number]]:
    """The conductor of a character, and its values."""
    conductor, number = map(int, label.split("."))
    chi = dirichlet_char(conductor, number)
    logarithms, order = (chi.chi_exponent(n) for n in range(conductor)), int(chi.group().exponent())
    return conductor, [0 if k is None else root_of_unity(Fraction(int(k), order)) for k in logarithms]


def lambert_constant(a: Atom) -> Number:
    """Half of L(−i, χ), by Hurwitz's zeta function, if the atom is an Eisenstein series whose ψ is 1; else 0."""
    (f, chi), (g, _) = map(character_values, a.name.split())
    if a.alpha or g > 1 or chi[-1] != (-1) ** (a.order + 1):
        return 0
    bernoulli = fmpq_poly.bernoulli_poly(a.order + 1)
    hurwitz = (chi[n % f] * bernoulli(fmpq(n, f)) for n in range(1, f + 1))
    return sum(hurwitz, fmpq(0)) * fmpq(-(f**a.order), 2 * a.order + 2)


def _lambert_terms(a: Atom, length: int) -> list[tuple[Exponent, Number]]:
    (f, chi), (g, psi) = map(character_values, a.name.split())
    pairs = ((n, m) for n in range(1, length + 1) if chi[n % f] for m in range(1, length // n + 1))
    terms = ((n * m, chi[n % f] * psi[m % g] * n**a.order * m ** int(a.alpha)) for n, m in pairs)
    return [(0, lambert_constant(a)), *terms]


def _half_terms(a: Atom, span: Exponent) -> Iterator[tuple[Exponent, Number]]:
    x, y, cross, base = a.body
    for n in range(steps_below(span, x.exponent)):
        for m in range(steps_below(span - n * x.exponent, y.exponent + n * cross.exponent) if cross.exponent else 1):
            term = x.power(n).times(y, m).times(cross, n * m).times(base, n * (n - 1) // 2)
            yield term.exponent, root_of_unity(term.turn) * n**a.order * m ** int(a.alpha)


def _terms(a: Atom, length: int) -> list[tuple[Exponent, Number]]:
    """Pairs (x, c) with atom = q^valuation·Σ c·e(xT), as far as x = length."""
    if a.kind == "eisenstein":
        factor = EISENSTEIN_FACTORS[a.order]
        return [(0, 1), *((n, factor * int(fmpz(n).divisor_sigma(a.order - 1))) for n in range(1, length + 1))]
    if a.kind == "lambert":
        return _lambert_terms(a, length)
    indices = range(-isqrt(2 * length) - 2, isqrt(2 * length) + 3)
    if a.kind == "eta":
        return [(m * (3 * m + 1) // 2, -1 if m % 2 else 1) for m in indices]
    if a.kind != "theta":
        raise unknown_kind(a)
    return [
        (Fraction(m * m, 2) + m * a.alpha, root_of_unity(m * a.beta % 1) * rational((m + a.alpha) ** a.order))
        for m in indices
    ]


@lru_cache(maxsize=4096)
def order_on_gamma0(a: Atom, c: int) -> Fraction | None:
    """A bound for the exponents at every cusp with the denominator c; None unless the atom is made of η and Eisenstein series.

    The branch λ of a dissection takes the cusp x/c to (x + λc)/(mc), where the common factor d is any that is prime to c.
    """
    if a.kind not in ("eta", "eisenstein", "lambert", "sift") or a.shift or a.scale % 1:
        return None
    common = gcd(int(a.scale), c)
    if a.kind != "sift":
        return Fraction(common**2, 24 * a.scale) if a.kind == "eta" else Fraction(0)
    m, c, orders = a.order, c // common, []
    for d in (d for d in range(1, m + 1) if m % d == 0 and gcd(d, c) == 1):
        inner = [e * order for b, e in a.body if (order := order_on_gamma0(b, m * c // d)) is not None]
        if len(inner) < len(a.body):
            return None
        orders.append(sum(inner, Fraction(0)) * d * d / m)
    return min(orders) * common**2 / a.scale


def _has_small_coefficients(body: Monomial) -> bool:
    """Whether it is an eta quotient with no pole at a cusp."""
    if not all(a.dilation for a, _ in body) or (level := lcm(*(a.dilation for a, _ in body))) > _HIGHEST_TAME_LEVEL:
        return False
    denominators = (c for c in range(1, level + 1) if level % c == 0)
    return all(sum(Fraction(e * gcd(a.dilation, c) ** 2, a.dilation) for a, e in body) >= 0 for c in denominators)


def _eta_quotient(body: Monomial, length: int) -> QSeries:
    """By one division, in which the numbers stay as small as those of the result."""
    sides = [fmpz_poly([1]), fmpz_poly([1])]
    for a, e in body:
        euler, terms = fmpz_poly(), steps_below(length, a.dilation)
        for k in range(-isqrt(terms) - 1, isqrt(terms) + 2):
            euler[k * (3 * k + 1) // 2] = -1 if k % 2 else 1
        sides[e < 0] = sides[e < 0].mul_low(euler.pow_trunc(abs(e), terms).inflate(a.dilation), length)
    return QSeries.from_polynomial(divided(sides[0], sides[1], length), length).shifted(start_of(body))


class PlainExpander:
    """Series of monomials, each known for `span` beyond the lower bound of its exponents."""

    def __init__(self, span: Exponent) -> None:
        self._span = span
        self._powers: dict[tuple[Atom, int], QSeries] = {}
        self._bodies: dict[tuple[Monomial, int], QSeries] = {}

    def _body(self, body: Monomial, length: int) -> QSeries:
        if (body, length) not in self._bodies:
            if _has_small_coefficients(body):
                self._bodies[body, length] = _eta_quotient(body, length)
            else:
                self._bodies[body, length] = PlainExpander(length).monomial(body)
        return self._bodies[body, length]

    def _atom(self, a: Atom) -> QSeries:
        demand(a.is_series, "a series is needed of a function that has none")
        precision = a.valuation + self._span
        if a.kind not in ("eta", "eisenstein", "theta", "sift", "lambert"):
            return self._other(a)
        if a.kind == "sift":
            ratio = Fraction(a.scale, a.order)
            body = self._body(a.body, steps_below(self._span, ratio) + a.order)
            return body.sifted(a.order, a.alpha).rescaled(ratio).truncated(precision)
        terms = _terms(a, steps_below(self._span, a.scale))
        in_q = ((a.valuation + a.scale * x, c * root_of_unity(a.shift * x % 1)) for x, c in terms)
        return QSeries.from_terms(in_q, precision)

    def _other(self, a: Atom) -> QSeries:
        """The atoms that only a denominator or a congruence can bring; their series may fall short of the span."""
        if a.kind == "wp":
            return series_of(without_weierstrass(Combination.of(a)), self._span)
        if a.kind == "half":
            return QSeries.from_terms(_half_terms(a, self._span), self._span)
        if a.kind in ("poch", "twisted-poch"):
            product = QSeries.from_terms([(0, 1)], self._span)
            for k in range(steps_below(self._span, a.scale)):
                product *= QSeries.from_terms([(0, 1), (a.alpha + k * a.scale, -root_of_unity(a.beta))], self._span)
            return product
        if a.kind in ("formal", "root"):
            return a.series(a.valuation + self._span)
        if a.kind != "opaque":
            raise unknown_kind(a)
        parts = [(a.body.numerator, 1), *((factor, -e) for factor, e in a.body.factors.items())]
        first, *rest = (series_of(p, a.order * self._span) ** e for p, e in parts)
        return prod(rest, start=first).sifted(a.order, a.alpha).shifted(-a.alpha).rescaled(Fraction(1, a.order))

    def _power(self, a: Atom, e: int) -> QSeries:
        if (a, e) not in self._powers:
            self._powers[a, e] = self._atom(a) if e == 1 else self._power(a, 1) ** e
        return self._powers[a, e]

    def monomial(self, monomial: Monomial) -> QSeries:
        """One monomial."""
        outside = Fraction(dict(monomial).get(Q, 0), 24)
        factors = (self._power(a, e) for a, e in monomial if a is not Q)
        return prod(factors, start=QSeries.from_terms([(outside, 1)], outside + self._span))


def start_of(monomial: Monomial) -> Exponent:
    """A lower bound for the exponents of a holomorphic monomial."""
    return sum(Fraction(e, 24) if a is Q else a.valuation * e for a, e in monomial)


def series_of(p: Combination, span: Exponent) -> QSeries:
    """A non-zero polynomial, for `span` beyond the least `start_of` of its terms."""
    expander = PlainExpander(span)
    return QSeries.sum(expander.monomial(monomial) * c for monomial, c in p.terms.items())


def first_terms(p: Combination, step: Exponent = 1) -> QSeries | None:
    """The series of p, far enough to show a term, if there is one within some thousands of steps."""
    for span in _SPANS if p else ():
        with suppress(PrecisionError):
            if not (series := series_of(p, span * step)).is_zero():
                return series
    return None
