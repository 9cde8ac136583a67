"""The fields F_p of the integers modulo a prime."""

from __future__ import annotations

from collections.abc import Mapping
from fractions import Fraction
from functools import lru_cache
from numbers import Integral
from operator import index
from typing import Any

from flint import fmpq, fmpz, fmpz_mod, nmod

from idealtheta.bounds import whole_number
from idealtheta.errors import InvalidInputError, UnsupportedError
from idealtheta.fields.integers import residue_of
from idealtheta.fields.lifting import WORD_BITS
from idealtheta.fields.reading import Reader

_MOST_BITS = 1024  # to prove a longer number prime takes FLINT minutes
_WORD = 2**WORD_BITS


@lru_cache(maxsize=64)
def _is_prime(n: int) -> bool:
    return bool(fmpz(n).is_prime())


class PrimeField:
    """The integers modulo a prime p. Elements print as 0, …, p − 1, which `int` gives too.

    >>> F = PrimeField(7)
    >>> F("1/2"), F(3) ** -1, F(3) * 5 + 1
    (4, 5, 2)
    >>> PrimeField(6)
    Traceback (most recent call last):
    idealtheta.errors.InvalidInputError: 6 is not a prime, so the integers modulo 6 are no field
    """

    def __init__(self, p: int) -> None:
        self.p = whole_number(p, "the prime", 2)
        if self.p.bit_length() > _MOST_BITS:
            raise UnsupportedError(f"the prime of a field must stay below 2^{_MOST_BITS}")
        if not _is_prime(self.p):
            raise InvalidInputError(f"{p} is not a prime, so the integers modulo {p} are no field")
        self._fits_a_word = self.p < _WORD  # as FLINT's quicker `nmod` types need

    @property
    def symbols(self) -> Mapping[str, Residue]:
        return {}

    @property
    def extension(self) -> tuple[str, str] | None:
        return None

    def __call__(self, value: object) -> Residue:
        if isinstance(value, Residue):
            return self._of_modulus(value.field.p, value)
        if isinstance(value, int | fmpz | Integral):
            return Residue(self, index(value))
        if isinstance(value, fmpq | Fraction):
            if value.denominator % self.p == 0:
                raise InvalidInputError(f"{value} is not in {self}: {self.p} divides its denominator")
            return Residue(self, residue_of(value, self.p))
        if isinstance(value, nmod | fmpz_mod):
            return self._of_modulus(int(value * 0 - 1) + 1, value)
        element: Residue = Reader(self, self.symbols, self).read(value)
        return element

    def _of_modulus(self, modulus: int, value: Any) -> Residue:
        if modulus != self.p:
            raise InvalidInputError(f"{value} modulo {modulus} is not in {self}")
        return Residue(self, int(value))

    def in_symbols(self, element: Residue) -> str:
        return str(element)

    def latex(self, element: Residue) -> str:
        return str(element)

    def to_sympy(self, element: Residue) -> Any:
        import sympy

        return sympy.Integer(int(element))

    def __eq__(self, other: object) -> bool:
        return isinstance(other, PrimeField) and other.p == self.p

    def __hash__(self) -> int:
        return hash(self.p)

    def __repr__(self) -> str:
        return f"GF({self.p})"


class Residue:
    """An element of a `PrimeField`. Make one by calling the field.

    Unlike FLINT's `nmod`, it pickles, and it hashes as the integer that it prints as.
    """

    __slots__ = ("_value", "field")

    def __init__(self, field: PrimeField, value: int) -> None:
        self.field = field
        self._value = value % field.p

    def _like(self, other: object) -> Residue | None:
        return self.field(other) if isinstance(other, Residue | int | fmpz | fmpq | Fraction) else None

    def __add__(self, other: object) -> Residue:
        return NotImplemented if (x := self._like(other)) is None else Residue(self.field, self._value + x._value)

    __radd__ = __add__

    def __neg__(self) -> Residue:
        return Residue(self.field, -self._value)

    def __sub__(self, other: object) -> Residue:
        return NotImplemented if (x := self._like(other)) is None else Residue(self.field, self._value - x._value)

    def __rsub__(self, other: object) -> Residue:
        return NotImplemented if (x := self._like(other)) is None else x - self

    def __mul__(self, other: object) -> Residue:
        return NotImplemented if (x := self._like(other)) is None else Residue(self.field, self._value * x._value)

    __rmul__ = __mul__

    def __truediv__(self, other: object) -> Residue:
        return NotImplemented if (x := self._like(other)) is None else self * x**-1

    def __rtruediv__(self, other: object) -> Residue:
        return NotImplemented if (x := self._like(other)) is None else x / self

    def __pow__(self, exponent: int) -> Residue:
        if not isinstance(exponent, int | fmpz):
            raise InvalidInputError(f"an exponent must be an integer, not {exponent!r}")
        if exponent < 0 and not self:
            raise ZeroDivisionError(f"division by zero in {self.field}")
        return Residue(self.field, pow(self._value, int(exponent), self.field.p))

    def __int__(self) -> int:
        return self._value

    def __bool__(self) -> bool:
        return bool(self._value)

    def __eq__(self, other: object) -> bool:
        try:
            x = self._like(other)
        except InvalidInputError:
            return False
        return NotImplemented if x is None else self._value == x._value

    def __hash__(self) -> int:
        return hash(self._value)

    def __reduce__(self) -> tuple[object, ...]:
        return self.field, (self._value,)

    def __repr__(self) -> str:
        return str(self._value)
