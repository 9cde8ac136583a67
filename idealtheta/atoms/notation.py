"""What an atom needs to write itself as an expression tree."""

from collections.abc import Iterable
from enum import Enum
from fractions import Fraction
from typing import Any, NamedTuple, Protocol

from idealtheta.atoms.points import LinearForm, Period, Point
from idealtheta.fields.cyclotomic import Number
from idealtheta.language.tree import Expr, Nome
from idealtheta.series.qseries import Exponent


class Spelling(Enum):
    """Whether an atom reads best in q or in τ."""

    ONLY_Q = "it has a name only in q"
    RATHER_Q = "it has a far better name in q"
    EITHER = "it reads as well in both"
    RATHER_TAU = "it is a reason not to leave τ"
    ONLY_TAU = "it has a name only in τ"


class Written(NamedTuple):
    """An atom as coefficient·q^exponent·exp(i·wave)·base."""

    coefficient: Number = 1
    exponent: Exponent = 0
    wave: LinearForm = ()
    base: Expr | None = None


class Writer(Protocol):
    """The printer, as an atom sees it. It writes with q and f_k, or else (`in_tau`) with τ and η and no q at all."""

    nome: Nome
    unit: int
    """The statement's τ is so many times that of the atoms."""
    in_tau: bool

    def period(self, tau: Period) -> Expr:
        """A period."""

    def point(self, point: Point) -> Expr:
        """A point."""

    def q_power(self, exponent: Exponent, turn: Exponent = 0) -> Expr:
        """e(turn)·q^exponent."""

    def product(self, c: Number | Fraction, powers: Iterable[tuple[Expr, Exponent]]) -> Expr:
        """c·∏ base^exponent."""

    def formula(self, text: str) -> Expr:
        """What a text in the identity language says."""

    def combination(self, p: Any) -> Expr:
        """A polynomial in other atoms."""

    def series(self, value: Any) -> Expr:
        """A quotient of polynomials in other atoms, always in q."""
