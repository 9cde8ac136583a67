"""The difference of two sides, whether its proof looks long, and the exceptions that end the work on it."""

from __future__ import annotations

from typing import TYPE_CHECKING

from idealtheta.atoms.atom import Atom
from idealtheta.atoms.combination import Quotient
from idealtheta.atoms.grades import Q
from idealtheta.errors import UnsupportedError
from idealtheta.families.translate import Translator
from idealtheta.families.trees import free_variables
from idealtheta.language.nodes import is_call
from idealtheta.language.shapes import operators_in
from idealtheta.language.tree import Expr, Num, Product, Sum
from idealtheta.proof.lemmas import NotZeroError

if TYPE_CHECKING:
    from idealtheta.proof.witness import Witness

_HEAVY = 200
_LONG = 8
_MANY_TERMS = 400


class DisprovedError(Exception):
    """A witness is found."""

    def __init__(self, witness: Witness, residue: NotZeroError | None, value: Quotient | None) -> None:
        super().__init__()
        self.witness, self.residue, self.value = witness, residue, value


class AgreementError(UnsupportedError):
    """No method decides, and the sides agree up to this power of q."""

    def __init__(self, reason: object, power: int) -> None:
        super().__init__(f"{reason}; the sides agree up to q^{power}")
        self.power = power


def _cost(a: Atom, exponent: int) -> int:
    """The larger of a factor's weight or modulus, its number of zeros and its level, roughly."""
    size = 8 * a.order + int(a.form[0][1]) ** 2 if a.form else a.order
    return max(size * abs(exponent), (a.shift.denominator * a.beta.denominator) ** 2 // 8)


def _is_long(node: Expr) -> bool:
    """Whether it is a sum or a product that leads to so many terms that it is dear to multiply out."""
    if is_call(node, "qpoch") and len(node.args) == 3:
        return isinstance(length := node.args[2], Num) and not -_LONG < length.value < _LONG
    if isinstance(node, Product) and isinstance(node.first, Num) and node.last is None:
        return node.first.value >= _LONG  # it is the whole product over a finite one
    if isinstance(node, Sum | Product) and isinstance(node.first, Num) and isinstance(node.last, Num):
        return node.last.value - node.first.value >= _LONG
    return False


class Difference:
    """The difference of two sides as it was `written`, and the `tree` that is translated, with its value once known."""

    def __init__(self, written: Expr, tree: Expr, translator: Translator) -> None:
        self.written, self.tree, self.translator = written, tree, translator
        self.value: Quotient | None = None

    def has_long_sums(self) -> bool:
        """Whether it is in q alone, and was written with sums or products that are dear to multiply out."""
        return any(map(_is_long, operators_in(self.written))) and not free_variables(self.written)

    def has_many_terms(self) -> bool:
        """Whether its value has."""
        return self.value is not None and len(self.value.numerator.terms) > _MANY_TERMS

    def is_heavy(self) -> bool:
        """Whether the proof of its value would take so long that a glance for a witness should come first."""
        terms = self.value.numerator.terms if self.value else ()
        return any(_cost(a, e) > _HEAVY for monomial in terms for a, e in monomial if not a.dilation and a is not Q)
