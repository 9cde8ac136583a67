"""The atoms: one canonical form for each special function, in the nome q = e(τ), where e(x) = exp(2πix).

With T = scale·τ + shift, the kinds are:

| Kind         | Value                                                                                     |
|--------------|-------------------------------------------------------------------------------------------|
| `q`          | q^(1/24), so that eta quotients have whole exponents                                      |
| `symbol`     | the constant or variable `name`, standing as a factor                                     |
| `exp`        | exp(i·name)                                                                               |
| `eta`        | e(−shift/24)·η(T)                                                                         |
| `eisenstein` | E_order(T)                                                                                |
| `theta`      | e(−αβ − α²·shift/2)·Σ n^order e(n²T/2 + nβ + nz/π) over n in Z + α, at z = `form`          |
| `wp`         | the derivative of ℘ of this order at `form` + π(αT + β), for the periods π and πT          |
| `poch`       | (q^α; q^scale)_∞ with 0 < α < scale/2, which is not modular                                |
| `sift`       | Σ c(x) q^(scale·x/order) over x ≡ α mod order, where Σ c(x) q^x is the monomial `body`     |
| `opaque`     | Σ a(order·n + α) qⁿ, where Σ a(n) qⁿ is any other `body`; only its series is known         |

The roots of unity in front make the leading coefficients rational. Atoms are interned, so `is` compares them.
"""

from __future__ import annotations

from collections.abc import Hashable
from fractions import Fraction
from math import ceil, floor
from typing import Any, Literal, TypeAlias

from idealtheta.series.qseries import Exponent, common_step

Kind: TypeAlias = Literal["q", "symbol", "exp", "eta", "eisenstein", "theta", "wp", "poch", "sift", "opaque"]
LinearForm: TypeAlias = tuple[tuple[str, Fraction], ...]
Monomial: TypeAlias = frozenset[tuple["Atom", Any]]
"""Atoms with their non-zero exponents, which are whole except on `q` and `exp`."""

HALF = Fraction(1, 2)
ZERO = Fraction(0)
MODULAR_KINDS = frozenset({"eta", "eisenstein", "theta", "sift"})
_KIND_ORDER = ("symbol", "q", "exp", "eta", "poch", "theta", "wp", "eisenstein", "sift", "opaque")


class Atom:
    """One special function. Make it with the functions of this module, which put it in canonical form."""

    __slots__ = ("alpha", "beta", "body", "dilation", "form", "kind", "name", "order", "scale", "shift")
    kind: Kind
    order: int
    alpha: Exponent
    beta: Exponent
    form: LinearForm
    scale: Exponent
    shift: Exponent
    name: str
    body: Any
    dilation: int
    """δ if the atom is η(δτ) for a whole δ, and 0 otherwise."""

    def fields(self) -> tuple[Any, ...]:
        """The arguments of `atom` that make this one."""
        return self.kind, self.order, self.alpha, self.beta, self.form, self.scale, self.shift, self.name, self.body

    def __reduce__(self) -> tuple[Any, ...]:
        return atom, self.fields()

    def __repr__(self) -> str:
        return f"atom{self.fields()!r}"

    def sort_key(self) -> tuple[Any, ...]:
        """A total order that is the same in every process."""
        if self.kind == "sift":
            inner: Any = monomial_key(self.body)
        else:
            inner = self.body.sort_key() if self.kind == "opaque" else ()
        place = _KIND_ORDER.index(self.kind)
        return place, self.name, self.form, self.scale, self.shift, -self.alpha, self.beta, self.order, inner

    def rescaled(self, factor: Exponent) -> Atom:
        """The modular atom at factor·τ."""
        scale = self.scale * factor
        return atom(self.kind, self.order, self.alpha, self.beta, self.form, scale, self.shift, self.name, self.body)

    @property
    def is_unit(self) -> bool:
        """Whether a modular atom has no zero in the upper half plane."""
        return self.kind == "eta" or (self.kind == "theta" and self.order == 0)

    @property
    def twice_weight(self) -> int:
        """Twice the weight of a modular atom."""
        if self.kind == "sift":
            return sum(inner.twice_weight * e for inner, e in self.body)
        return 2 * self.order + (self.kind != "eisenstein")

    @property
    def step(self) -> Exponent:
        """The exponents of q in a modular atom differ by whole multiples of this."""
        return self.scale * common_step(1, self.alpha + HALF) if self.kind == "theta" else self.scale

    @property
    def valuation(self) -> Exponent:
        """An exponent of q on the atom's grid, below which it has no term; for a unit, the first that occurs."""
        if self.kind == "eta":
            return Fraction(self.scale, 24)
        if self.kind == "theta":
            return Fraction(self.scale * self.alpha**2, 2)
        if self.kind == "sift":
            lowest = sum(inner.valuation * e for inner, e in self.body)
            return self.scale * (Fraction(self.alpha, self.order) + ceil(Fraction(lowest - self.alpha, self.order)))
        return 0


_INTERNED: dict[tuple[Hashable, ...], Atom] = {}


def whole(x: Exponent) -> Exponent:
    """The same number, as an `int` if it is whole."""
    return x.numerator if x.denominator == 1 else x


def atom(
    kind: Kind,
    order: int = 0,
    alpha: Exponent = 0,
    beta: Exponent = 0,
    form: LinearForm = (),
    scale: Exponent = 1,
    shift: Exponent = 0,
    name: str = "",
    body: Hashable = None,
) -> Atom:
    """The atom with these fields, which must already be canonical."""
    key = (kind, order, alpha, beta, form, scale, shift, name, body)
    found = _INTERNED.get(key)
    if found is None:
        found = Atom()
        found.kind, found.order, found.form, found.name, found.body = kind, order, form, name, body
        found.alpha, found.beta, found.scale, found.shift = whole(alpha), whole(beta), whole(scale), whole(shift)
        found.dilation = int(scale) if kind == "eta" and not shift and scale.denominator == 1 else 0
        found = _INTERNED.setdefault(key, found)
    return found


Q = atom("q")


def require_kind(a: Atom, kind: Kind) -> None:
    """End a dispatch on kinds: one that it does not know must not pass as the last that it does."""
    if a.kind != kind:
        raise TypeError(f"nothing is known here of an atom of the kind {a.kind}")


def monomial_key(monomial: Monomial) -> list[Any]:
    """A total order on monomials that is the same in every process."""
    return sorted((a.sort_key(), -e) for a, e in monomial)


def eta(scale: Exponent, shift: Exponent = 0) -> tuple[Fraction, Atom]:
    """(turn, atom) with η(scale·τ + shift) = e(turn)·atom."""
    return Fraction(shift, 24), atom("eta", scale=scale, shift=shift % 1)


def theta(
    order: int, alpha: Exponent, beta: Exponent, form: LinearForm, scale: Exponent, shift: Exponent
) -> tuple[Fraction, Atom | None]:
    """(turn, atom) with Σ n^order e(n²T/2 + nβ + nz/π) = e(turn)·atom, over n in Z + α; None if the sum is zero.

    Three rearrangements of the sum make it canonical: e(n²/2) = e(n(α + 1/2) − α(α + 1)/2) takes whole numbers out of
    the shift, e(n) = e(α) takes them out of β, and n → −n fixes the sign of z or else of the characteristic.
    """
    laps = floor(shift)
    shift -= laps
    turn = -laps * Fraction(alpha * (alpha + 1), 2)
    beta += laps * (alpha + HALF)
    candidates = []
    for sign in (1, -1) if not form else (1,) if form[0][1] > 0 else (-1,):
        a = HALF - (HALF - sign * alpha) % 1
        # The atom's own factor e(αβ) and the factors e(α) from the whole part of β make e(a·sign·β) together.
        phase = turn + a * sign * beta + a * a * shift / 2 + (HALF if sign < 0 and order % 2 else 0)
        candidates.append((-a, sign * beta % 1, phase % 1, sign))
    minus_a, b, phase, sign = min(candidates)
    if any(other[:2] == (minus_a, b) and other[2] != phase for other in candidates):
        return ZERO, None
    return phase, atom("theta", order, -minus_a, b, tuple((v, sign * c) for v, c in form), scale, shift)


def normalising_turn(a: Atom) -> Fraction:
    """The turn t for which e(t)·a is the plain η(T), or the plain theta sum."""
    if a.kind == "theta":
        return a.alpha * a.beta + Fraction(a.alpha**2 * a.shift, 2)
    return Fraction(a.shift, 24) if a.kind == "eta" else ZERO


def placed(a: Atom, alpha: Exponent, beta: Exponent, scale: Exponent, shift: Exponent) -> tuple[Fraction, Atom]:
    """The plain eta, Eisenstein or theta function of `a` with this characteristic and argument, as (turn, atom)."""
    if a.kind == "eta":
        return eta(scale, shift)
    if a.kind == "eisenstein":
        return ZERO, atom("eisenstein", a.order, scale=scale, shift=shift % 1)
    require_kind(a, "theta")
    turn, found = theta(a.order, alpha, beta, (), scale, shift)
    assert found is not None, "a non-zero function stays non-zero"
    return turn, found


def composed(a: Atom, scale: Exponent, shift: Exponent) -> tuple[Fraction, Atom]:
    """An eta, Eisenstein or theta atom at scale·τ + shift, as (turn, atom)."""
    turn, image = placed(a, a.alpha, a.beta, a.scale * scale, a.scale * shift + a.shift)
    return turn - normalising_turn(a), image
