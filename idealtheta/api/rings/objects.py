"""`ring`, and the rings and elements that it gives."""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence
from fractions import Fraction
from functools import cached_property
from numbers import Rational
from operator import add, index, mul, sub
from typing import Any, SupportsIndex, TypeAlias

from flint import fmpq, fmpz

from idealtheta.api.expansion import expand
from idealtheta.api.functions import named
from idealtheta.api.rings.arithmetic import Arithmetic, FunctionArithmetic, LevelArithmetic, ThetaArithmetic
from idealtheta.bounds import cached_under_limits, checked_level, require
from idealtheta.errors import InvalidInputError
from idealtheta.fields.cyclotomic import Cyclotomic, fraction
from idealtheta.groebner import Ideal
from idealtheta.language import nome_of, read_expression, to_latex, to_text
from idealtheta.language.formulas import Formula
from idealtheta.language.tree import Expr, Nome
from idealtheta.series import QSeries

Key: TypeAlias = int | tuple[tuple[tuple[str, str], ...], Nome] | None
"""What makes a ring: nothing for the theta ring, a level, or named formulas with their nome."""

_NUMBERS = (Rational, fmpz, fmpq, Cyclotomic)


@cached_under_limits(64)
def _arithmetic(key: Key) -> Arithmetic:
    if key is None:
        return ThetaArithmetic()
    return LevelArithmetic(key) if isinstance(key, int) else FunctionArithmetic(dict(key[0]), key[1])


def _ring(key: Key) -> Ring:
    made = object.__new__(Ring)
    made._key, made._arithmetic = key, _arithmetic(key)
    return made


def _element(home: Ring, value: Any, *, is_canonical: bool = False) -> RingElement:
    made = object.__new__(RingElement)
    made._ring, made._value, made._is_canonical = home, value, is_canonical
    return made


class Ring:
    """A ring of functions, made by `ring`. Call it on a formula, a name, a number or a SymPy expression for an element.

    >>> R = ring(4)
    >>> R
    the ring of level 4
    >>> R("(eta1^16*eta4^8 + 16*eta1^8*eta4^16)/eta2^24"), "phi(q)" in R, "eta3" in R
    (1, True, False)
    """

    _key: Key
    _arithmetic: Arithmetic

    def __init__(self) -> None:
        raise TypeError("a Ring is made by idealtheta.ring")

    @cached_property
    def gens(self) -> tuple[RingElement, ...]:
        """The generators, in the order of the variables of `ideal`.

        >>> ring(4).gens
        (eta1, eta2, eta4)
        """
        return tuple(_element(self, value) for value in self._arithmetic.generators())

    @property
    def ideal(self) -> Ideal:
        """All polynomial relations among the generators.

        >>> ring(4).ideal.generators
        (eta2^24 - eta1^16*eta4^8 - 16*eta1^8*eta4^16,)
        """
        return self._arithmetic.ideal

    def normal_form(self, formula: object) -> RingElement:
        """The element that a formula is, which prints as its normal form. Calling the ring does the same.

        >>> ring().normal_form("theta3^4")
        theta2^4 + theta4^4
        """
        if isinstance(formula, RingElement) and formula.ring == self:
            return formula
        if isinstance(formula, RingElement):
            formula = formula.ring._arithmetic.formula(formula._form, self._arithmetic.nome)
        return _element(self, self._arithmetic.read(formula), is_canonical=not isinstance(self._key, tuple))

    __call__ = normal_form

    def __contains__(self, formula: object) -> bool:
        try:
            self(formula)
        except InvalidInputError:
            return False
        return True

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Ring) and self._key == other._key

    def __hash__(self) -> int:
        return hash(self._key)

    def __reduce__(self) -> tuple[object, ...]:
        return _ring, (self._key,)

    def __repr__(self) -> str:
        return self._arithmetic.name

    def _repr_latex_(self) -> str:
        functions = ", ".join(to_latex(read_expression(formula)) for formula in self._arithmetic.functions.values())
        return rf"$\text{{the ring of }} {functions}$"


class RingElement(Formula):
    """A function in a `Ring`. It prints as its normal form, which the ring reads back, and stands for a formula anywhere.

    >>> x, y = ring({"x": "E4(tau)", "y": "E6(tau)"}).gens
    >>> (x**3 - y**2) / 1728 == x.ring("eta(tau)^24")
    True
    >>> 1 / x
    Traceback (most recent call last):
    idealtheta.errors.InvalidInputError: x is not a unit of the ring of x = E4(tau), y = E6(tau)
    """

    __slots__ = ("_is_canonical", "_ring", "_value")
    _ring: Ring
    _value: Any
    _is_canonical: bool

    def __init__(self) -> None:
        raise TypeError("a RingElement is made by calling a ring")

    @property
    def ring(self) -> Ring:
        """The ring that it lies in.

        >>> ring(4)("eta2").ring
        the ring of level 4
        """
        return self._ring

    @property
    def _form(self) -> Any:
        """The normal form, found when it is first needed. Threads that race find the same."""
        if not self._is_canonical:
            self._value = self._ring._arithmetic.canonical(self._value)
            self._is_canonical = True
        return self._value

    def is_unit(self) -> bool:
        """Whether it has an inverse in its ring.

        >>> R = ring()
        >>> R("theta3 + theta4").is_unit(), R("theta3 + 2*theta4").is_unit()
        (True, False)
        """
        return bool(self) and self._ring._arithmetic.inverse(self._form) is not None

    def expand(self, terms: int = 20) -> QSeries:
        """The q-expansion, as `idealtheta.expand` gives it, in the nome of the ring.

        >>> ring()("theta3^2").expand(5)
        1 + 4*q + 4*q^2 + 4*q^4 + O(q^5)
        """
        arithmetic = self._ring._arithmetic
        return expand(arithmetic.function(self._form), terms, nome=arithmetic.nome)

    def to_sympy(self) -> Any:
        """The normal form as a SymPy expression, which the ring reads back.

        >>> ring({"x": "j(tau)"})("(x + 1)^2").to_sympy()
        x**2 + 2*x + 1
        """
        return self._ring._arithmetic.sympy(self._form)

    def _expression_(self) -> Expr:
        return self._ring._arithmetic.formula(self._form)

    def _combined(self, operation: Callable[[Any, Any], Any], other: object) -> RingElement:
        if isinstance(other, RingElement) and other.ring != self.ring:
            raise InvalidInputError(f"cannot combine elements of {self.ring} and of {other.ring}; convert one first")
        if not isinstance(other, (RingElement, *_NUMBERS)):
            return NotImplemented  # type: ignore[no-any-return]
        return _element(self._ring, operation(self._value, self._ring(other)._value))

    def __add__(self, other: object) -> RingElement:
        return self._combined(add, other)

    __radd__ = __add__

    def __neg__(self) -> RingElement:
        return _element(self._ring, -self._value)

    def __pos__(self) -> RingElement:
        return self

    def __sub__(self, other: object) -> RingElement:
        return self._combined(sub, other)

    def __rsub__(self, other: object) -> RingElement:
        return (-self)._combined(add, other)

    def __mul__(self, other: object) -> RingElement:
        return self._combined(mul, other)

    __rmul__ = __mul__

    def _inverse(self) -> RingElement:
        if not self:
            raise ZeroDivisionError(f"division by zero in {self.ring}")
        inverse = self._ring._arithmetic.inverse(self._form)
        if inverse is None:
            raise InvalidInputError(f"{self} is not a unit of {self.ring}")
        return _element(self._ring, inverse)

    def __truediv__(self, other: object) -> RingElement:
        if isinstance(other, RingElement):
            return self * other._inverse()
        return self * self._ring(other)._inverse() if isinstance(other, _NUMBERS) else NotImplemented

    def __rtruediv__(self, other: object) -> RingElement:
        return self._inverse() * other if isinstance(other, _NUMBERS) else NotImplemented

    def __pow__(self, exponent: int) -> RingElement:
        if not isinstance(exponent, SupportsIndex):
            raise InvalidInputError(f"an exponent must be an integer, not {exponent!r}")
        power = index(exponent)
        require("exponent", abs(power), "an exponent")
        base = self if power >= 0 else self._inverse()
        return _element(self._ring, base._value ** abs(power))

    def __bool__(self) -> bool:
        return bool(self._value) if self._is_canonical else not self._ring._arithmetic.is_zero(self._value)

    def _number(self) -> Fraction | Cyclotomic | None:
        c = self._ring._arithmetic.number(self._form)
        return c if c is None or isinstance(c, Cyclotomic) else fraction(c)

    def __eq__(self, other: object) -> bool:
        """Equality as functions, with an element of the same ring; a constant also equals its number."""
        if isinstance(other, RingElement) and other.ring == self.ring:
            return not self - other
        if isinstance(other, RingElement):
            return self._number() is not None and other == self._number()
        if isinstance(other, fmpz | fmpq):
            other = fraction(fmpq(other))
        return self._number() == other if isinstance(other, _NUMBERS) else NotImplemented

    def __hash__(self) -> int:
        number = self._number()
        return hash(self._form if number is None else number)

    def __reduce__(self) -> tuple[object, ...]:
        return self._ring, (str(self),)

    def __repr__(self) -> str:
        return self._ring._arithmetic.text(self._form)

    def _repr_latex_(self) -> str:
        return f"${self._ring._arithmetic.latex(self._form)}$"


def ring(of: object = None, *, level: int | None = None, nome: str | None = None) -> Ring:
    """The theta ring (`ring()`, `ring("theta")`), a level's ring (`ring(4)`, `ring(level=4)`), or that of given functions.

    Functions come as a mapping of names to formulas, or as a list, whose members are called x1, x2, …. Only they take
    a `nome`. In each ring, equal functions are equal elements, and have one normal form.

    >>> R = ring({"a": "a(q)", "b": "b(q)", "c": "c(q)"})
    >>> a, b, c = R.gens
    >>> a**3, a**3 - b**3 == c**3, R("E4(tau)")
    (b^3 + c^3, True, a*b^3 + 9*a*c^3)
    """
    if level is not None and of is not None:
        raise InvalidInputError("give either a level or functions, not both")
    if isinstance(of, Sequence) and not isinstance(of, str | bytes):
        of = {f"x{i}": formula for i, formula in enumerate(of, 1)}
    if isinstance(of, Mapping):
        trees = {name: read_expression(formula) for name, formula in named(of).items()}
        formulas = tuple((name, to_text(tree)) for name, tree in trees.items())
        return _ring((formulas, nome_of(*trees.values(), nome=nome)))
    if nome is not None:
        raise InvalidInputError("only a ring of given functions takes a nome")
    if isinstance(of, str) and of != "theta":
        raise InvalidInputError(f'a ring is "theta", a level, or functions in a mapping or a list, not {of!r}')
    if level is None and (of is None or isinstance(of, str)):
        return _ring(None)
    return _ring(checked_level(of if level is None else level))
