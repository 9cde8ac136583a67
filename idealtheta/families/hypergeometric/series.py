"""A power series whose coefficients are products of Pochhammer symbols, and the ways in which it stands in a formula."""

from collections.abc import Iterator
from fractions import Fraction
from itertools import count
from math import factorial, prod
from typing import NamedTuple

from idealtheta.language import build
from idealtheta.language.tree import Expr

IndexForm = tuple[int, int]
"""(α, β) for αn + βk."""


class Inner(NamedTuple):
    """The sum over 0 ≤ k ≤ n of ratio^k·∏ (αn + βk)!^e, where Σ e·(αn + βk) = 0.

    A factorial of a negative number stands only in a denominator, and makes its term zero.
    """

    factorials: tuple[tuple[IndexForm, int], ...]
    ratio: Fraction

    def at(self, n: int) -> Fraction:
        """Its value."""
        total = Fraction(0)
        for k in range(n + 1):
            powers = [(alpha * n + beta * k, e) for (alpha, beta), e in self.factorials]
            if all(m >= 0 for m, _ in powers):
                above = prod(factorial(m) ** e for m, e in powers if e > 0)
                below = prod(factorial(m) ** -e for m, e in powers if e < 0)
                total += Fraction(above, below) * self.ratio**k
        return total


class HypergeometricSeries(NamedTuple):
    """f(x) = Σ inner(n)·xⁿ·∏ (a)ₙ/∏ (b)ₙ over the `upper` a and the `lower` b.

    There are as many of the one as of the other, in rising order, and none is 0, −1, −2, …. The n! is among the lower.
    """

    upper: tuple[Fraction, ...]
    lower: tuple[Fraction, ...]
    inner: Inner | None = None

    def ratio(self, n: int) -> Fraction:
        """The factor by which the Pochhammer symbols grow from n to n + 1."""
        return prod(((n + a) / (n + b) for a, b in zip(self.upper, self.lower, strict=True)), start=Fraction(1))

    def coefficients(self) -> Iterator[Fraction]:
        """Those of 1, x, x², …."""
        outer = Fraction(1)
        for n in count():
            yield outer * self.inner.at(n) if self.inner else outer
            outer *= self.ratio(n)


def gauss(a: Fraction, b: Fraction, c: Fraction = Fraction(1)) -> HypergeometricSeries:
    """₂F₁(a, b; c; x)."""
    return HypergeometricSeries(tuple(sorted((a, b))), tuple(sorted((c, Fraction(1)))))


class Occurrence(NamedTuple):
    """offset + Σ weights[k]·θᵏf at the argument, where f is the series and θ = x·d/dx."""

    series: HypergeometricSeries
    argument: Expr
    weights: tuple[Expr, ...]
    is_sum: bool = False
    """Whether it is written as a sum, which means something only where it converges."""
    offset: Expr = build.ZERO

    def value(self, derivatives: list[Expr]) -> Expr:
        """The same in terms of f, θf, θ²f, …."""
        pairs = zip(self.weights, derivatives, strict=True)
        terms = [build.product(weight, derivative) for weight, derivative in pairs if weight != build.ZERO]
        return build.total(terms if self.offset == build.ZERO else [*terms, self.offset])
