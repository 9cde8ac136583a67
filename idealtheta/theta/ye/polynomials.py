"""Polynomials over a cyclotomic field in the indeterminates, which are subject to no relation at all."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Callable, Hashable, Iterable, Iterator, Mapping
from fractions import Fraction
from functools import lru_cache
from math import comb, lcm
from typing import TypeAlias, TypeVar

from flint import fmpq, fmpq_mpoly, fmpq_mpoly_ctx

from idealtheta.bounds import require
from idealtheta.fields.cyclotomic import Number, cyclotomic_polynomial, from_terms, order_of, terms
from idealtheta.theta.ye.indeterminates import Indeterminate

Monomial: TypeAlias = tuple[tuple[Indeterminate, int], ...]
Key = TypeVar("Key", bound=Hashable)

_PRODUCTS_PER_TERM = 100  # a multiplication is counted as an expansion with this many times fewer terms


def require_product(a: fmpq_mpoly, b: fmpq_mpoly) -> None:
    """Raise `LimitError` if a·b is too large to start on."""
    require("expanded_size", len(a) * len(b) // _PRODUCTS_PER_TERM, "the size of a product in Ye's algorithms")


class YeRing:
    """Q(ζ)[indeterminates], where ζ has the given order. FLINT's variable 0 is ζ. Make one with `ring_of`."""

    def __init__(self, indeterminates: frozenset[Indeterminate], order: int) -> None:
        self.indeterminates = tuple(sorted(indeterminates, key=str))
        self.order = order
        self.context = fmpq_mpoly_ctx.get(("x", len(indeterminates) + 1), "lex")
        self.index = {x: i for i, x in enumerate(self.indeterminates, 1)}
        self.zeta = self.context.gen(0)
        self.zero = self.context.constant(0)
        coefficients = enumerate(cyclotomic_polynomial(order).coeffs())
        self._modulus = sum((c * self.zeta**n for n, c in coefficients if c), self.zero)

    def __getitem__(self, x: Indeterminate) -> fmpq_mpoly:
        return self.context.gen(self.index[x])

    def reduced(self, value: fmpq_mpoly) -> YePolynomial:
        """The polynomial that `value` stands for, whatever its degree in ζ."""
        return YePolynomial(self, value % self._modulus)


_cached_ring = lru_cache(maxsize=2048)(YeRing)


def ring_of(indeterminates: Iterable[Indeterminate], order: int = 24) -> YeRing:
    """The ring in these indeterminates. The order is a multiple of 24, since S and T bring in such roots of unity."""
    return _cached_ring(frozenset(indeterminates), order)


class YePolynomial:
    """An element of a `YeRing`. Arithmetic joins the rings of its operands; `==` holds only within one ring."""

    __slots__ = ("ring", "value")

    def __init__(self, ring: YeRing, value: fmpq_mpoly) -> None:
        self.ring = ring
        self.value = value

    @staticmethod
    def of(x: Indeterminate | Number) -> YePolynomial:
        """An indeterminate or a number as a polynomial."""
        if isinstance(x, Indeterminate):
            ring = ring_of([x])
            return YePolynomial(ring, ring[x])
        ring = ring_of([], lcm(24, order_of(x)))
        return ring.reduced(sum((c * ring.zeta ** int(turn * ring.order) for turn, c in terms(x)), ring.zero))

    def in_ring(self, ring: YeRing) -> YePolynomial:
        """The same polynomial in a ring that holds its coefficients and the indeterminates that occur in it."""
        if ring is self.ring:
            return self
        if ring.context is self.ring.context:  # where `project_to_context` would ignore its mapping
            images = [ring[x] if x in ring.index else ring.zero for x in self.ring.indeterminates]
            value = self.value.compose(ring.zeta, *images)
        else:
            places: dict[str | int, str | int] = {
                i: ring.index[x] for x, i in self.ring.index.items() if x in ring.index
            }
            value = self.value.project_to_context(ring.context, {0: 0, **places})
        if ring.order == self.ring.order:
            return YePolynomial(ring, value)
        return ring.reduced(value.inflate([ring.order // self.ring.order] + [1] * len(ring.indeterminates)))

    def _joined(self, other: YePolynomial | Number) -> tuple[YeRing, fmpq_mpoly, fmpq_mpoly]:
        other = other if isinstance(other, YePolynomial) else YePolynomial.of(other)
        a, b = self.ring, other.ring
        ring = a if a is b else ring_of(a.indeterminates + b.indeterminates, lcm(a.order, b.order))
        return ring, self.in_ring(ring).value, other.in_ring(ring).value

    def __add__(self, other: YePolynomial | Number) -> YePolynomial:
        ring, a, b = self._joined(other)
        return YePolynomial(ring, a + b)

    def __neg__(self) -> YePolynomial:
        return YePolynomial(self.ring, -self.value)

    def __sub__(self, other: YePolynomial | Number) -> YePolynomial:
        return self + -other

    def __mul__(self, other: YePolynomial | Number) -> YePolynomial:
        if isinstance(other, int | fmpq):
            return YePolynomial(self.ring, self.value * other)
        ring, a, b = self._joined(other)
        require_product(a, b)
        return ring.reduced(a * b)

    def __pow__(self, n: int) -> YePolynomial:
        degree = max(int(self.value.total_degree()), 1)
        require("exponent", n * degree, "the degree of a power")
        if len(self.value) > 1:
            by_degree = comb(n * degree + len(self.ring.indeterminates) + 1, n * degree)
            require("expanded_size", min(comb(n + len(self.value) - 1, n), by_degree), "the size of a power")
        require("expanded_size", n * max(map(fmpq.height_bits, self.value.coeffs()), default=0), "the size of a power")
        return self.ring.reduced(self.value**n)

    def cancelled(self, other: YePolynomial) -> tuple[YePolynomial, YePolynomial]:
        """Both polynomials, divided by a common factor that leaves none in Q[ζ, indeterminates]."""
        ring, a, b = self._joined(other)
        common = a.gcd(b)
        return YePolynomial(ring, a / common), YePolynomial(ring, b / common)

    def __bool__(self) -> bool:
        return not self.value.is_zero()

    def __eq__(self, other: object) -> bool:
        return (
            isinstance(other, YePolynomial)
            and (self.ring.order, self.ring.indeterminates) == (other.ring.order, other.ring.indeterminates)
            and self.value == other.value
        )

    def __hash__(self) -> int:
        last = len(self.value) - 1
        return hash(tuple((self.value.monomial(i), self.value.coefficient(i)) for i in (0, last)) if self else ())

    def indeterminates(self) -> list[Indeterminate]:
        """The indeterminates that occur."""
        return [x for x, degree in zip(self.ring.indeterminates, self.value.degrees()[1:], strict=True) if degree > 0]

    def normalized(self) -> YePolynomial:
        """One fixed polynomial among the rational multiples of this non-zero one, in the smallest ring."""
        return self.in_ring(ring_of(self.indeterminates(), self.ring.order)) * (1 / self.value.leading_coefficient())

    def _monomial(self, exponents: Iterable[int]) -> Monomial:
        return tuple((x, int(n)) for x, n in zip(self.ring.indeterminates, exponents, strict=True) if n)

    def terms(self) -> Iterator[tuple[Monomial, Number]]:
        """The monomials with their coefficients."""
        found = defaultdict(list)
        for (power, *exponents), c in self.value.terms():
            found[tuple(exponents)].append((Fraction(int(power), self.ring.order), c))
        return ((self._monomial(exponents), from_terms(found[exponents])) for exponents in sorted(found, reverse=True))

    def split(self, key: Callable[[Monomial], Key]) -> dict[Key, YePolynomial]:
        """The sums of the terms that agree in the key of their monomials."""
        parts: dict[Key, dict[tuple[int, ...], fmpq]] = defaultdict(dict)
        for exponents, c in self.value.terms():
            parts[key(self._monomial(exponents[1:]))][exponents] = c
        return {k: YePolynomial(self.ring, self.ring.context.from_dict(part)) for k, part in parts.items()}

    def collected(self, chosen: Callable[[Indeterminate], bool]) -> dict[Monomial, YePolynomial]:
        """The coefficient of each monomial in the chosen indeterminates."""
        mask = [int(chosen(x)) for x in self.ring.indeterminates]
        parts: dict[tuple[int, ...], dict[tuple[int, ...], fmpq]] = defaultdict(dict)
        for (power, *exponents), c in self.value.terms():
            rest = (power, *(0 if m else n for n, m in zip(exponents, mask, strict=True)))
            parts[tuple(n * m for n, m in zip(exponents, mask, strict=True))][rest] = c
        from_dict = self.ring.context.from_dict
        return {self._monomial(key): YePolynomial(self.ring, from_dict(part)) for key, part in parts.items()}

    def substituted(self, images: Mapping[Indeterminate, YePolynomial]) -> YePolynomial:
        """The image under the homomorphism that moves these indeterminates."""
        total = YePolynomial.of(0)
        for monomial, term in self.collected(images.__contains__).items():
            for x, n in monomial:
                term *= images[x] ** n
            total += term
        return total

    def derived(self, rule: Callable[[Indeterminate], YePolynomial | None]) -> YePolynomial:
        """The image under the derivation that sends each indeterminate x to `rule(x)`, where None means 0."""
        images = {x: image for x in self.indeterminates() if (image := rule(x))}
        needed = [y for image in images.values() for y in image.ring.indeterminates]
        ring = ring_of(
            [*self.ring.indeterminates, *needed], lcm(self.ring.order, *(p.ring.order for p in images.values()))
        )
        value = self.in_ring(ring).value
        return ring.reduced(
            sum((value.derivative(ring.index[x]) * image.in_ring(ring).value for x, image in images.items()), ring.zero)
        )

    def __str__(self) -> str:
        """Text in the identity language."""
        pieces = []
        for monomial, c in self.terms():
            factors = [str(x) if n == 1 else f"{x}^{n}" for x, n in monomial]
            scale = f"({c})" if " " in str(c) else str(c)
            pieces.append(scale[:-1] + "*".join(factors) if factors and c in (1, -1) else "*".join([scale, *factors]))
        return " + ".join(pieces).replace("+ -", "- ") or "0"
