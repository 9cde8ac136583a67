"""The indeterminates, and all that the algorithms know of them: q-series, and laws under S and T.

Here q = exp(πiτ) and ζ = exp(2πi/24). A constant x of degree d has `x.s() == (n, y)` if τ^d·ζⁿ·y(τ) is the leading
term of x(−1/τ), and `x.t() == (n, y)` if x(τ + 1) = ζⁿ·y(τ). Its q-series is q^(twelfths/12) times `series(length)`.
A function of z has the same laws with z/τ for z, up to a factor exp(ia²z²/πτ) for θ_j(az).
"""

from __future__ import annotations

from dataclasses import dataclass
from fractions import Fraction
from math import isqrt
from typing import TypeAlias

from flint import fmpq, fmpq_poly, fmpz

Argument: TypeAlias = tuple[tuple[str, Fraction], ...]
"""A rational combination of free variables, in the order of their names. The empty one is 0."""


def combination(*scaled: tuple[int, Argument]) -> Argument:
    """Σ n·argument over the pairs (n, argument)."""
    total: dict[str, Fraction] = {}
    for n, argument in scaled:
        for name, a in argument:
            total[name] = total.get(name, 0) + n * a
    return tuple(sorted((name, a) for name, a in total.items() if a))


def _argument_text(argument: Argument) -> str:
    return (
        " + ".join(name if a == 1 else f"{a}*{name}" for name, a in argument).replace("+ -", "- ").replace(" 1*", " ")
    )


@dataclass(frozen=True, slots=True)
class YeTheta:
    """θ_j⁽ᵏ⁾ at an argument; at 0 it is Ye's x_j⁽ᵏ⁾. Make one with `signed_theta`."""

    j: int
    k: int = 0
    argument: Argument = ()

    def __str__(self) -> str:
        return f"theta{self.j}" + "'" * self.k + (f"({_argument_text(self.argument)})" if self.argument else "")

    @property
    def degree(self) -> Fraction:
        """Ye's Definition 3.5."""
        return self.k + Fraction(1, 2)

    @property
    def twelfths(self) -> int:
        return 3 if self.j <= 2 else 0

    def s(self) -> tuple[int, Constant]:
        """Ye's Corollary 3.1, with principal square roots."""
        return (-9, self) if self.j == 1 else (-3, YeTheta(6 - self.j, self.k, self.argument))

    def t(self) -> tuple[int, Constant]:
        """Ye's Lemma 2.5."""
        return (3, self) if self.j <= 2 else (0, YeTheta(7 - self.j, self.k, self.argument))

    def series(self, length: int) -> fmpq_poly:
        """Ye's Definition 2.7, differentiated term by term."""
        coefficients = [0] * length
        odd = self.j <= 2
        for n in range(isqrt(length) + 1):
            if (exponent := n * (n + odd)) < length:
                sign = (-1) ** (self.k // 2 + (n if self.j in (1, 4) else 0))
                coefficients[exponent] = sign * (2 if n or odd else 1) * (2 * n + odd) ** self.k
        return fmpq_poly(coefficients)


def signed_theta(j: int, k: int, argument: Argument) -> tuple[int, YeTheta]:
    """θ_j⁽ᵏ⁾(argument) as a sign times an indeterminate, by parity. The sign is 0 for an odd function at 0."""
    parity = (-1) ** (k + (j == 1))
    if not argument:
        return int(parity == 1), YeTheta(j, k)
    if argument[0][1] < 0:
        return parity, YeTheta(j, k, combination((-1, argument)))
    return 1, YeTheta(j, k, argument)


@dataclass(frozen=True, slots=True)
class YeEisenstein:
    """The Eisenstein series E_k(τ) of even weight k, with constant term 1."""

    k: int
    twelfths = 0

    def __str__(self) -> str:
        return f"E{self.k}(tau)"

    @property
    def degree(self) -> Fraction:
        return Fraction(self.k)

    def s(self) -> tuple[int, Constant]:
        return 0, self

    def t(self) -> tuple[int, Constant]:
        return 0, self

    def series(self, length: int) -> fmpq_poly:
        """Lambert's series 1 − (2k/B_k)·Σ n^(k−1)·q²ⁿ/(1 − q²ⁿ)."""
        sums = [fmpz(n // 2).divisor_sigma(self.k - 1) if n and n % 2 == 0 else 0 for n in range(length)]
        return 1 - fmpq_poly(sums) * (2 * self.k / fmpq.bernoulli(self.k))


@dataclass(frozen=True, slots=True)
class YeEta:
    """Dedekind's η(τ)."""

    degree = Fraction(1, 2)
    twelfths = 1

    def __str__(self) -> str:
        return "eta(tau)"

    def s(self) -> tuple[int, Constant]:
        return -3, self

    def t(self) -> tuple[int, Constant]:
        return 1, self

    def series(self, length: int) -> fmpq_poly:
        """The product ∏(1 − q²ⁿ)."""
        product = fmpq_poly([1])
        for n in range(2, length, 2):
            product = (product - product.left_shift(n)).truncate(length)
        return product


@dataclass(frozen=True, slots=True)
class YeWp:
    """℘⁽ᵏ⁾ at a positive multiple of one variable."""

    k: int
    argument: Argument

    def __str__(self) -> str:
        return "wp" + "'" * self.k + f"({_argument_text(self.argument)})"

    @property
    def degree(self) -> Fraction:
        return Fraction(self.k + 2)

    def s(self) -> tuple[int, Graded]:
        return 0, self

    def t(self) -> tuple[int, Graded]:
        return 0, self


@dataclass(frozen=True, slots=True)
class Exponential:
    """exp(i·argument)·q^power."""

    argument: Argument = ()
    power: Fraction = Fraction(0)

    def __str__(self) -> str:
        return f"exp(I*({_argument_text(combination((1, self.argument), (1, (('pi*tau', self.power),)))) or 0}))"


Constant: TypeAlias = YeTheta | YeEisenstein | YeEta
Graded: TypeAlias = Constant | YeWp
Indeterminate: TypeAlias = Graded | Exponential


def argument_of(x: Indeterminate) -> Argument:
    """Where x is taken; empty for a function of τ alone."""
    return () if isinstance(x, YeEisenstein | YeEta) else x.argument


def is_modular(x: Indeterminate) -> bool:
    """Whether the law of x under S has no terms besides the leading one."""
    return x.k <= (0 if x.argument else 1) if isinstance(x, YeTheta) else x != YeEisenstein(2)


def graded(x: Indeterminate) -> Graded:
    """x, which must have a degree and laws under S and T."""
    assert isinstance(x, Graded)
    return x


def constant(x: Indeterminate) -> Constant:
    """x, which must be an indeterminate of Class I."""
    assert isinstance(x, Constant) and not argument_of(x)
    return x
