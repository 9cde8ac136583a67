"""Imaginary quadratic points of the upper half plane, and class numbers."""

from __future__ import annotations

from fractions import Fraction
from math import gcd, isqrt, lcm
from typing import NamedTuple

from flint import acb, arb, fmpz

from idealtheta.bounds import cached_under_limits, require
from idealtheta.families.intervals import exact_real
from idealtheta.fields.integers import kronecker, prime_factors
from idealtheta.series.qseries import Exponent
from idealtheta.values.numbers import ClassField, Exact


class CMPoint(NamedTuple):
    """real + i·height·√radicand, with a positive height and a squarefree radicand."""

    real: Fraction
    height: Fraction
    radicand: int

    @classmethod
    def principal(cls, radicand: int) -> CMPoint:
        """The point that generates the ring of integers."""
        half = Fraction(1, 2)
        return cls(half, half, radicand) if radicand % 4 == 3 else cls(Fraction(0), Fraction(1), radicand)

    @property
    def field_discriminant(self) -> int:
        """That of its field."""
        return -self.radicand * (1 if self.radicand % 4 == 3 else 4)

    @property
    def discriminant(self) -> int:
        """That of the primitive quadratic form over Z with this root."""
        square = self.height**2 * self.radicand
        a = lcm((2 * self.real).denominator, (self.real**2 + square).denominator)
        return int(-4 * a * a * square)

    def class_field(self, level: int = 1) -> ClassField:
        """The field that holds the values here of the modular functions of a level."""
        return ClassField(self.field_discriminant, isqrt(self.discriminant // self.field_discriminant), level)

    def moved(self, scale: Exponent, shift: Exponent = 0) -> CMPoint:
        """scale·point + shift."""
        return CMPoint(self.real * scale + shift, self.height * scale, self.radicand)

    def mirrored(self) -> CMPoint:
        """Minus its complex conjugate."""
        return self._replace(real=-self.real)

    def imaginary_part(self, power: int = 1) -> Exact:
        """A power of its imaginary part."""
        return Exact.root(self.radicand, Fraction(power, 2)) * self.height**power

    def number(self) -> Exact:
        """The point, exactly."""
        return Exact.rational(self.real) + Exact.turn(Fraction(1, 4)) * self.imaginary_part()

    def interval(self) -> acb:
        """The point, at Arb's working precision."""
        return acb(exact_real(self.real), exact_real(self.height) * arb(self.radicand).sqrt())


@cached_under_limits(256)
def reduced_forms(discriminant: int) -> list[tuple[int, int]]:
    """The a and b of the reduced primitive forms ax² + bxy + cy² of a negative discriminant."""
    require("level", -discriminant, "the discriminant of an imaginary quadratic field")
    found = []
    for a in range(1, isqrt(-discriminant // 3) + 1):
        for b in range(1 - a, a + 1):
            c, rest = divmod(b * b - discriminant, 4 * a)
            if not rest and (c > a or (c == a and b >= 0)) and gcd(a, b, c) == 1:
                found.append((a, b))
    return found


def roots_of_unity(discriminant: int) -> int:
    """Their number in the field."""
    return {-3: 6, -4: 4}.get(discriminant, 2)


def class_number(discriminant: int, conductor: int) -> int:
    """That of the order with this conductor, in the field with this discriminant (Cox, Theorem 7.24)."""
    require("level", conductor, "the conductor of an imaginary quadratic point")
    h = Fraction(len(reduced_forms(discriminant)) * conductor)
    for p in prime_factors(conductor):
        h *= 1 - Fraction(kronecker(discriminant, p), p)
    return int(h if conductor == 1 else 2 * h / roots_of_unity(discriminant))


def covering_fields(fields: list[ClassField]) -> list[ClassField]:
    """For each discriminant, one field that holds all of these."""
    covers = []
    for discriminant in sorted({field.discriminant for field in fields}):
        own = [field for field in fields if field.discriminant == discriminant]
        level = lcm(*(field.level for field in own))
        covers.append(ClassField(discriminant, lcm(*(field.conductor * field.level for field in own)) // level, level))
    return covers


def degree(field: ClassField) -> int:
    """A bound on its degree over Q."""
    units = int(fmpz(field.level).euler_phi())
    return 2 * class_number(field.discriminant, field.conductor * field.level) * max(1, units // 2)


def known_elements(field: ClassField) -> list[Exact]:
    """Its root of unity of the level, and the square roots that genus theory puts in it."""
    d = field.discriminant * (field.conductor * field.level) ** 2
    odd = [p if p % 4 == 1 else -p for p in prime_factors(d) if p > 2]
    even = [x for x in (-4, 8, -8) if d % x == 0 and d // x % 4 in (0, 1)]
    return [Exact.turn(Fraction(1, field.level)), *(Exact.root(x, Fraction(1, 2)) for x in odd + even)]
