"""Equalities among numbers: special values of modular forms, radicals, π, exponentials and Γ at rational numbers.

The way in is `prove_zero(tree, nome)`. It gives a lemma that a tree of numbers is zero, and keeps no state, so a proof
may call it any number of times. `report/values.py` has its argument in words, and `checker/lemmas.py` its check.

Its record in a certificate does not hold the tree: the checker must derive that from the statement.
docs/values.md has the mathematics.
"""

from dataclasses import dataclass

from idealtheta.atoms.combination import Combination
from idealtheta.errors import LimitError, UnsupportedError
from idealtheta.families.numeric import Interval, interval_text
from idealtheta.language.numbers import is_number
from idealtheta.language.tree import Expr, Nome
from idealtheta.precision import working_precision
from idealtheta.proof.difference import DisprovedError
from idealtheta.proof.lemmas import Lemma
from idealtheta.proof.reasons import Method
from idealtheta.values.numbers import FIRST_BITS, Exact
from idealtheta.values.separation import interval_without_zero
from idealtheta.values.zero import Vanishing, exact_value, vanishing

COMPLEX_MULTIPLICATION = "the main theorem of complex multiplication"
CHOWLA_SELBERG = "the Chowla-Selberg formula"
GAMMA_FORMULAS = "the reflection and multiplication formulas of the gamma function"
_GLANCE_BITS, _SEARCH_BITS = 512, 1 << 17


@dataclass(eq=False)
class BySeparation:
    """The number `tree` is zero."""

    tree: Expr
    why: Vanishing

    @property
    def polynomial(self) -> Combination:
        """Zero, since a number is no polynomial in the atoms."""
        return Combination({})

    @property
    def method(self) -> Method:
        """With the theorems that served."""
        why = self.why
        uses = {COMPLEX_MULTIPLICATION: why.discriminants, CHOWLA_SELBERG: why.periods, GAMMA_FORMULAS: why.has_gammas}
        cites = (*(theorem for theorem, used in uses.items() if used), *(law.cites for law in why.laws if law.cites))
        if not (bits := max((bound.bits for bound in why.separations), default=0)):
            return Method("exact values", "the exact values cancel", cites=cites)
        phrase = "the difference is algebraic, up to transcendental factors, and is below its separation bound"
        return Method("separation bound", phrase, f"2^(-{bits})", cites=cites)

    def premises(self) -> list[Lemma]:
        """None."""
        return []


def _refute(number: Exact, most_bits: int) -> None:
    if (z := interval_without_zero(number, most_bits)) is not None:
        with working_precision(FIRST_BITS):
            raise DisprovedError(Interval((), interval_text(z)), None, None)


def prove_zero(tree: Expr, nome: Nome = "eta") -> BySeparation:
    """The lemma that a tree of numbers is zero. The nome only matters for a function of q that is taken at a number.

    Raises `DisprovedError`, with an interval that excludes zero; `InvalidInputError` for a division by zero; and
    `UnsupportedError` if neither is shown.
    """
    if not is_number(tree):
        raise UnsupportedError("a separation bound is for numbers, and this holds a variable, q or tau")
    number, laws = exact_value(tree, nome)
    _refute(number, _GLANCE_BITS)
    try:
        why = vanishing(number, laws)
    except LimitError:
        _refute(number, _SEARCH_BITS // 16)
        raise
    if why is None:
        _refute(number, _SEARCH_BITS)
        raise UnsupportedError(
            "the sides agree to many digits, but no known relation among their numbers makes them equal"
        )
    return BySeparation(tree, why)
