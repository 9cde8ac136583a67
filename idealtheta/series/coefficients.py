"""The rational coefficients that a series hands to its users. They are exact, as FLINT's are, and mix with Python's."""

from __future__ import annotations

import operator
from collections.abc import Callable
from fractions import Fraction
from typing import Any

from flint import fmpq, fmpz

from idealtheta.fields.cyclotomic import Number, fraction


def for_users(c: Number) -> Number:
    """A rational as a `Whole` or a `Ratio`, and any other number as it is."""
    if not isinstance(c, int | fmpq):
        return c
    return Whole(c.numerator) if c.denominator == 1 else Ratio(c)


def _plain(x: Any) -> Any:
    """Any rational number as an `fmpq`."""
    if isinstance(x, Fraction):
        return fmpq(x.numerator, x.denominator)
    return fmpq(x) if isinstance(x, int | fmpz | fmpq) else x


def _exactly(operation: Callable[[Any, Any], Any], reflected: bool = False) -> Callable[[Any, Any], Any]:
    """An operator that works in FLINT's rationals, so that no quotient becomes a float."""

    def method(self: Any, other: Any) -> Any:
        left, right = _plain(self), _plain(other)
        if not isinstance(right, fmpq) and isinstance(self, Whole):  # a float, a SymPy expression or the like
            left = int(self)
        elif isinstance(right, float | complex):
            left = float(fraction(self))
        return for_users(operation(right, left) if reflected else operation(left, right))

    return method


class _Exact:
    """Arithmetic whose results are coefficients again."""

    __slots__ = ()
    __add__, __radd__ = _exactly(operator.add), _exactly(operator.add, reflected=True)
    __sub__, __rsub__ = _exactly(operator.sub), _exactly(operator.sub, reflected=True)
    __truediv__, __rtruediv__ = _exactly(operator.truediv), _exactly(operator.truediv, reflected=True)
    _times = _exactly(operator.mul)

    def __mul__(self, other: Any) -> Any:
        return NotImplemented if isinstance(other, str | list | tuple) else self._times(other)

    __rmul__ = __mul__

    def __neg__(self) -> Any:
        return self * -1

    def __abs__(self: Any) -> Any:
        return -self if self < 0 else self


class Whole(_Exact, int):
    """An `int` whose quotients are exact, and which has the members of an `fmpq`, such as `p` and `q`."""

    __slots__ = ()

    def __pow__(self, exponent: Any, modulus: Any = None) -> Any:
        if modulus is None and isinstance(exponent, int):
            return for_users(fmpq(self) ** exponent)
        return pow(int(self), exponent, modulus)

    def __getattr__(self, name: str) -> Any:
        if name.startswith("_"):
            raise AttributeError(name)
        return getattr(fmpq(self), name)


class Ratio(_Exact, fmpq):
    """An `fmpq` that equals the `Fraction` of the same value."""

    def __eq__(self, other: object) -> bool:
        return bool(fraction(self) == other if isinstance(other, Fraction) else fmpq(self) == other)

    def __ne__(self, other: object) -> bool:
        return not self == other

    def __hash__(self) -> int:
        return hash(fraction(self))

    def __reduce__(self) -> tuple[Any, ...]:
        return Ratio, (int(self.p), int(self.q))
