"""Lambert series in canonical form: Σ χ(n)ψ(m) nⁱ mʲ q^(tnm), with primitive characters."""

from __future__ import annotations

from fractions import Fraction
from functools import lru_cache
from math import gcd, lcm

from flint import fmpq, fmpq_poly

from idealtheta.atoms.atom import Atom, Monomial, ScaledMonomial
from idealtheta.atoms.combination import Combination
from idealtheta.atoms.matrices import Matrix
from idealtheta.atoms.notation import Spelling, Writer, Written
from idealtheta.atoms.points import Period
from idealtheta.bounds import cached_under_limits, require
from idealtheta.families.characters import TRIVIAL, Character, character
from idealtheta.families.eisenstein import Eisenstein, eisenstein_derivative
from idealtheta.fields import cyclotomic
from idealtheta.fields.cyclotomic import Number, rational
from idealtheta.language import build
from idealtheta.language.tree import Call, Expr, Index, Num, Sum
from idealtheta.series import QSeries, vectors
from idealtheta.series.qseries import Exponent, steps_below

_N, _M = Index("n"), Index("m")


class Lambert(Atom):
    """constant + Σ χ(n)ψ(m) nⁱ mʲ q^(scale·nm) over n, m ≥ 1, for i = `order` ≥ j = `alpha`; `name` has both labels.

    If χψ(−1) = (−1)^k with k = i − j + 1, this is the j-th derivative of an Eisenstein series of weight k, on Γ₀ of the
    product of the conductors and with the character χψ. Otherwise it is not modular, and has no constant.
    """

    __slots__ = ()
    kind = "lambert"
    place = 11
    stored = ("order", "alpha", "scale", "name")
    variables = ()
    is_grade = False
    is_series = True
    is_unit = False
    is_product = False
    is_invertible = False
    may_vanish = False
    stays_inside = False
    has_branches = True
    spelling = Spelling.ONLY_Q

    @property
    def characters(self) -> tuple[Character, Character]:
        """χ and ψ."""
        return _named(self.name)

    @property
    def powers(self) -> tuple[int, int]:
        """i and j."""
        return self.order, int(self.alpha)

    @property
    def is_modular(self) -> bool:
        chi, psi = self.characters
        return (chi.is_odd + psi.is_odd + self.order + self.alpha) % 2 == 1

    @property
    def constant(self) -> Number:
        """Its constant term, which is half of L(−i, χ) or 0."""
        chi, psi = self.characters
        if self.alpha or not self.is_modular or psi is not TRIVIAL:
            return 0
        return chi.bernoulli(self.order + 1) * fmpq(-1, 2 * self.order + 2)

    @property
    def step(self) -> Exponent:
        return self.scale

    @property
    def valuation(self) -> Exponent:
        return 0

    def series(self, precision: Exponent) -> QSeries:
        (chi, psi), (i, j), order = self.characters, self.powers, self.field_order
        length = steps_below(precision, self.scale)
        columns = [[0] * length for _ in range(order)]
        inner = _values(psi, j, length, order)
        for n, s, x in _values(chi, i, length, order):
            for m, t, y in inner:
                if n * m >= length:
                    break
                columns[(s + t) % order][n * m] += x * y
        vector = vectors.collect(order, enumerate(map(fmpq_poly, columns)))
        return QSeries(vector, 0, self.scale, precision, order) + self.constant

    @property
    def field_order(self) -> int:
        return lcm(*(chi.order for chi in self.characters))

    @property
    def is_rational(self) -> bool:
        return self.field_order <= 2

    def denominator_power(self, p: int) -> int | None:
        if not self.is_modular:
            return None
        denominator = lcm(*(int(c.q) for _, c in cyclotomic.terms(self.constant)))
        return next(k for k in range(denominator) if denominator % p ** (k + 1))

    @property
    def twice_weight(self) -> int:
        return 2 * (sum(self.powers) + 1)

    @property
    def sure_level(self) -> int:
        chi, psi = self.characters
        return chi.conductor * psi.conductor * self.scale.numerator

    def rescaled(self, factor: Exponent) -> Atom:
        return self.replaced(scale=self.scale * factor)

    def multiplier(self, gamma: Matrix) -> Exponent | None:
        if self.scale % 1 or gamma.c % self.sure_level or not self.is_modular:
            return None
        s, t = (chi.turn(gamma.d) for chi in self.characters)
        assert s is not None and t is not None, "d is prime to the level"
        return (s + t) % 1

    def order_at(self, a: int, c: int) -> Fraction:
        return Fraction(0)

    def branches(self) -> tuple[ScaledMonomial, ...]:
        return _branches(self)

    def depth_lowered(self) -> dict[Monomial, Number]:
        """For a form f of weight k, the derivative of Dʲf in E2 is j(k + j − 1)/12 times Dʲ⁻¹f."""
        i, j = self.powers
        if not (j and self.is_modular):
            return {}
        return {frozenset({(self.replaced(order=i - 1, alpha=j - 1), 1)}): rational(Fraction(2 * i * j, self.scale))}

    def derivative(self) -> Combination:
        """q·d/dq of it."""
        i, j = self.powers
        return Combination.of(self.replaced(order=i + 1, alpha=j + 1), 1, rational(self.scale))

    def written(self, write: Writer) -> Written:
        (chi, psi), (i, j) = self.characters, self.powers
        outer = build.product(written_character(write, chi, _N), write.product(1, [(_N, i)]))
        exponent = build.product(build.number(self.scale), _N)
        if psi is TRIVIAL and not j:
            x = build.power(build.Q, exponent)
            term = build.product(outer, x, build.reciprocal(build.total((build.ONE, build.negative(x)))))
        else:
            inner = build.product(written_character(write, psi, _M), write.product(1, [(_M, j)]))
            term = Sum(
                build.product(outer, inner, build.power(build.Q, build.product(exponent, _M))), _M, build.ONE, None
            )
        constant = [write.product(self.constant, [])] if self.constant else []
        return Written(base=build.total([*constant, Sum(term, _N, build.ONE, None)]))


@lru_cache(maxsize=4096)
def _named(name: str) -> tuple[Character, Character]:
    chi, psi = (character(*map(int, label.split("."))) for label in name.split())
    return chi, psi


def _values(chi: Character, power: int, length: int, order: int) -> list[tuple[int, int, int]]:
    """Triples (n, k, x) with χ(n)·n^power = x·e(k/order), for the n below the length where that is not 0."""
    logarithms = ((n, chi.logarithms[n % chi.conductor]) for n in range(1, length))
    return [(n, k * (order // chi.order), n**power) for n, k in logarithms if k is not None]


@cached_under_limits(256)
def _branches(f: Lambert) -> tuple[ScaledMonomial, ...]:
    """Sort n by its residue a, and write ψ(m) as the mean of Σ ψ(b)·e(c(m − b)/modulus) over c."""
    from idealtheta.families.torsion import TorsionSeries

    if not f.is_modular:
        f.lacks("the branches")
    (chi, psi), (i, j) = f.characters, f.powers
    rows, columns = chi.conductor, psi.conductor
    require("expanded_size", rows * columns**2, "the number of branches of an Eisenstein series")
    square, tau = Fraction(rows**i, 2 * columns) ** 2, Period(rows * f.scale)
    first, second = ([(n, t) for n in range(x.conductor) if (t := x.turn(n)) is not None] for x in (chi, psi))
    found = []
    for a, s in first:
        for c in (c for c in range(columns) if gcd(c, columns) == 1):
            turn, image = TorsionSeries.canonical(i - j + 1, j, Fraction(a, rows), Fraction(c, columns), tau)
            monomial = frozenset({(image, 1)})
            found += [
                ScaledMonomial((turn + s + t - Fraction(b * c, columns)) % 1, square, monomial) for b, t in second
            ]
    return tuple(found)


def written_character(write: Writer, chi: Character, n: Expr) -> Expr:
    """χ(n): Kronecker's symbol if χ is real, and else a sum over the residues."""
    f = chi.conductor
    if chi.order <= 2:
        return build.ONE if chi is TRIVIAL else Call("kronecker", (Num(-f if chi.is_odd else f), n))
    classes = ((chi(r), Call("divides", (Num(f), build.total((n, Num(-r)))))) for r in range(f))
    return build.total(write.product(c, [(indicator, 1)]) for c, indicator in classes if c)


def is_classical(chi: Character, psi: Character, weight: int) -> bool:
    """Whether the series of this weight is E2, E4 or E6, which have atoms of their own."""
    return chi is psi is TRIVIAL and weight in (2, 4, 6)


def comes_first(chi: Character, i: int, psi: Character, j: int) -> bool:
    """Whether an atom has its two factors in this order."""
    return (i, chi.conductor, chi.number) >= (j, psi.conductor, psi.number)


@cached_under_limits(4096)
def lambert_series(chi: Character, i: int, psi: Character, j: int, scale: Exponent) -> Combination:
    """Σ χ(n)ψ(m) nⁱ mʲ q^(scale·nm) over n, m ≥ 1."""
    if not comes_first(chi, i, psi, j):
        return lambert_series(psi, j, chi, i, scale)
    require("derivative", i, "a power of the index in a Lambert series")
    require("level", max(scale.numerator, scale.denominator), "the power of q in a Lambert series")
    if not is_classical(chi, psi, weight := i - j + 1):
        found = Lambert.of(i, j, scale=scale, name=f"{chi.label} {psi.label}")
        return Combination.of(found) - Combination.constant(found.constant)
    value = Combination.of(Eisenstein.of(weight, scale=scale)) - Combination.constant(1)
    for _ in range(j):
        value = value.derived(eisenstein_derivative).scaled(rational(1 / Fraction(scale)))
    return value.scaled(-fmpq.bernoulli(weight) / (2 * weight))
