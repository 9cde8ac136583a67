"""The protocol that every field of coefficients follows."""

from collections.abc import Mapping
from typing import Any, Protocol, TypeAlias

Element: TypeAlias = Any
"""An element of some field. It has + - * / ** ==, a hash and a `str` that its field reads, and only 0 is false."""


class Field(Protocol):
    """F_p, Q(parameters), or a simple algebraic extension of the latter. Fields are equal, and hash, by value.

    >>> from idealtheta.fields import QQ, PrimeField, RationalFunctionField
    >>> [field("2/3") + 1 for field in (QQ, PrimeField(7), RationalFunctionField("a"))]
    [5/3, 4, 5/3]
    """

    @property
    def symbols(self) -> Mapping[str, Element]:
        """The generators over Q or F_p, by name."""

    @property
    def extension(self) -> tuple[str, str] | None:
        """The name of the algebraic generator and its minimal polynomial as text; None if there is none."""

    def __call__(self, value: object) -> Element:
        """A number, text or SymPy expression as an element; raises `InvalidInputError` if it is not in the field."""

    def in_symbols(self, element: Element) -> str:
        """The element as a quotient of polynomials in `symbols`, with no algebraic generator in the denominator."""

    def latex(self, element: Element) -> str:
        """The element in LaTeX."""

    def to_sympy(self, element: Element) -> Any:
        """The element as a SymPy expression."""
