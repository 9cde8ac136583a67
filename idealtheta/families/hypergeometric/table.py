"""The classical series that are modular forms when their argument is a Hauptmodul. Here q = exp(2πiτ)."""

from collections.abc import Mapping
from fractions import Fraction
from typing import NamedTuple

from flint import acb, acb_poly

from idealtheta.bounds import cached_under_limits
from idealtheta.families.hypergeometric.series import HypergeometricSeries, gauss
from idealtheta.families.hypergeometric.summands import sum_from_zero
from idealtheta.language import build
from idealtheta.language.linear import rational_value
from idealtheta.language.tree import Call, Expr, Index, Num, Sum, Sym

X = Sym("x")
"""Stands for the Hauptmodul in the formulas of a row."""
N, _K = Index("n"), Index("k")
_HALF = Fraction(1, 2)


def at_multiple(name: str, k: int) -> Expr:
    """A function at kτ."""
    return Call(name, (build.product(Num(k), build.TAU),))


def eta_quotient(exponents: Mapping[int, int]) -> Expr:
    """∏ η(kτ)^e."""
    return build.product(*(build.power(at_multiple("eta", k), Num(e)) for k, e in exponents.items()))


def _polynomial(coefficients: tuple[int, ...], x: Expr) -> Expr:
    constant, *others = coefficients
    terms = (build.product(Num(c), build.power(x, Num(k))) for k, c in enumerate(others, 1) if c)
    return build.total((Num(constant), *terms))


class Parametrisation(NamedTuple):
    """x = t/P(t), where t = q + … is an eta quotient."""

    exponents: Mapping[int, int]
    denominator: tuple[int, ...]
    """The coefficients of P, the constant first."""
    w: tuple[int, ...]
    """The same for the polynomial in x whose roots are the finite singular points of the series."""

    def tree(self) -> Expr:
        """As a function of τ."""
        if self == _LEVEL_1:
            return build.reciprocal(at_multiple("j", 1))
        t = eta_quotient(self.exponents)
        return build.product(t, build.reciprocal(_polynomial(self.denominator, t)))

    def ball(self, tau: acb) -> acb:
        """Its value, at the working precision."""
        t = acb(1)
        for k, e in self.exponents.items():
            t *= (k * tau).modular_eta() ** e
        return t / acb_poly(list(self.denominator))(t)

    def w_power(self, e: Fraction | int) -> Expr:
        """w(x)^e."""
        return build.power(_polynomial(self.w, X), build.number(e))


class TableRow(NamedTuple):
    """series(scale·x) = value and Dx/x = slope, for small q."""

    series: HypergeometricSeries
    scale: Fraction
    x: Parametrisation
    value: Expr
    slope: Expr
    source: str
    term: Expr | None = None
    """For a form of weight 2, the coefficient of xⁿ as it is usually written."""
    derivative: Expr | None = None
    """For the same, x·d/dx of the value."""


_LEVEL_1 = Parametrisation({2: 24, 1: -24}, (1, 768, 3 * 256**2, 256**3), (1, -1728))
_LEVEL_2 = Parametrisation({2: 24, 1: -24}, (1, 128, 4096), (1, -256))
_LEVEL_3 = Parametrisation({3: 12, 1: -12}, (1, 54, 729), (1, -108))
_LEVEL_4 = Parametrisation({4: 8, 1: -8}, (1, 32, 256), (1, -64))
_CLASSICAL = "the theories of elliptic functions to alternative bases (Cooper, Ramanujan's Theta Functions)"
_SPORADIC = "the modular forms of the Apery-like sequences (Cooper, Ramanujan's Theta Functions)"


def _form(alpha: int, beta: int = 0) -> Expr:
    return build.total(build.product(Num(c), index) for c, index in ((alpha, N), (beta, _K)) if c)


def _choose(top: Expr, bottom: Expr, e: int = 1) -> Expr:
    return build.power(Call("binomial", (top, bottom)), Num(e))


def _inner(*factors: Expr) -> Expr:
    return Sum(build.product(*factors), _K, build.ZERO, N)


def _eisenstein(multiples: Mapping[int, int]) -> Expr:
    """Σ c·E2(kτ), with the constant term 1."""
    total = sum(multiples.values())
    return build.total(
        build.product(build.number(Fraction(c, total)), at_multiple("E2", k)) for k, c in multiples.items()
    )


def _weight_two(x: Parametrisation, z: Expr, scales: tuple[int, ...], *factors: Expr) -> TableRow:
    """A power of x times Z is the product of weight 2 of the η(kτ) over the scales. So x·dZ/dx is linear in E2."""
    term = build.product(*factors)
    found = sum_from_zero(term, N)
    order = Fraction(sum(scales), 6 * len(scales))
    logarithmic = build.product(build.number(order), _eisenstein({k: k for k in scales}), x.w_power(-_HALF))
    derivative = build.minus(logarithmic, build.product(build.number(order), z))
    slope, source = build.product(z, x.w_power(_HALF)), _SPORADIC if found.series.inner else _CLASSICAL
    return TableRow(found.series, rational_value(found.argument), x, z, slope, source, term, derivative)


@cached_under_limits(None)
def levels() -> dict[int, TableRow]:
    """The series of the levels 1 to 4."""
    central = (_form(2), N)
    slope = build.product(at_multiple("E6", 1), build.reciprocal(at_multiple("E4", 1)))
    root_of_e4 = build.product(slope, _LEVEL_1.w_power(-_HALF))
    binomials = _choose(*central), _choose(_form(3), N), _choose(_form(6), _form(3))
    first = _weight_two(_LEVEL_1, root_of_e4, (1,), *binomials)
    return {
        1: first._replace(slope=slope),
        2: _weight_two(_LEVEL_2, _eisenstein({2: 2, 1: -1}), (1, 2), _choose(*central, 2), _choose(_form(4), _form(2))),
        3: _weight_two(_LEVEL_3, _eisenstein({3: 3, 1: -1}), (1, 3), _choose(*central, 2), _choose(_form(3), N)),
        4: _weight_two(_LEVEL_4, _eisenstein({4: 4, 1: -1}), (1, 4), _choose(*central, 3)),
    }


def _sporadic() -> list[TableRow]:
    squared, above = _choose(N, _K, 2), _choose(_form(1, 1), _K)
    thirds = build.product(_choose(_form(0, 3), _K), _choose(_form(0, 2), _K), _choose(N, _form(0, 3)))
    return [
        _weight_two(
            Parametrisation({5: 6, 1: -6}, (1, 22, 125), (1, -44, -16)),
            _eisenstein({5: 5, 1: -1}),
            (1, 5),
            _choose(_form(2), N),
            _inner(squared, above),
        ),
        _weight_two(
            Parametrisation({1: 12, 6: 12, 2: -12, 3: -12}, (1,), (1, -34, 1)),
            _eisenstein({6: 30, 3: -3, 2: 2, 1: -5}),
            (1, 2, 3, 6),
            _inner(squared, above, above),
        ),
        _weight_two(
            Parametrisation({2: 6, 6: 6, 1: -6, 3: -6}, (-1,), (1, -20, 64)),
            _eisenstein({6: 12, 3: -3, 2: -4, 1: 1}),
            (1, 2, 3, 6),
            _inner(squared, _choose(_form(0, 2), _K), _choose(_form(2, -2), _form(1, -1))),
        ),
        _weight_two(
            Parametrisation({3: 4, 6: 4, 1: -4, 2: -4}, (1,), (1, 14, 81)),
            _eisenstein({6: 18, 3: -9, 2: -2, 1: 1}),
            (1, 2, 3, 6),
            _inner(build.power(Num(-3), _form(1, -3)), thirds, above),
        ),
        _weight_two(
            Parametrisation({7: 4, 1: -4}, (1, 13, 49), (1, -26, -27)),
            _eisenstein({7: 7, 1: -1}),
            (1, 7),
            _inner(squared, _choose(_form(0, 2), N), above),
        ),
        _weight_two(
            Parametrisation({5: 2, 10: 2, 1: -2, 2: -2}, (1, 6, 25), (1, -12, -64)),
            _eisenstein({10: 10, 5: 5, 2: -2, 1: -1}),
            (1, 2, 5, 10),
            _inner(_choose(N, _K, 4)),
        ),
    ]


def _root(form: Expr) -> Expr:
    """The principal root is the right one: by Euler's integral, each ₂F₁ here has a positive real part off its cut."""
    return Call("sqrt", (form,))


def _signature(r: int, x: Parametrisation, value: Expr, square: Expr) -> TableRow:
    series = gauss(Fraction(1, r), 1 - Fraction(1, r))
    return TableRow(series, Fraction(-x.w[1]), x, value, build.product(square, x.w_power(1)), _CLASSICAL)


def _weight_one() -> list[TableRow]:
    theta_squared = eta_quotient({2: 10, 1: -4, 4: -4})
    z = {level: row.value for level, row in levels().items()}
    rows = [
        _signature(2, Parametrisation({4: 8, 1: -8}, (1, 16), (1, -16)), theta_squared, z[4]),
        _signature(3, Parametrisation({3: 12, 1: -12}, (1, 27), (1, -27)), _root(z[3]), z[3]),
        _signature(4, Parametrisation({2: 24, 1: -24}, (1, 64), (1, -64)), _root(z[2]), z[2]),
    ]
    for level, row in levels().items():  # Clausen: ₃F₂(a, 1/2, 1 − a; 1, 1) is the square of ₂F₁(a/2, (1 − a)/2; 1)
        a = row.series.upper[0]
        value = theta_squared if level == 4 else _root(row.value)
        rows.append(row._replace(series=gauss(a / 2, (1 - a) / 2), value=value, term=None, derivative=None))
    return rows


@cached_under_limits(None)
def rows() -> dict[HypergeometricSeries, TableRow]:
    """All of them."""
    return {row.series: row for row in (*levels().values(), *_sporadic(), *_weight_one())}
