"""The atom of a sum or a product that no family knows. The package `formal` makes and expands it."""

from typing import Any, cast

from idealtheta.atoms.atom import Atom
from idealtheta.atoms.notation import Spelling, Writer, Written
from idealtheta.families.trees import free_variables
from idealtheta.fields.cyclotomic import rational
from idealtheta.language.tree import Call
from idealtheta.series import QSeries
from idealtheta.series.qseries import Exponent


class FormalSum(Atom):
    """(q·d/dq)^order of the sum or product `body`, an `Expansion` in the nome `name`. To a proof it is an indeterminate.

    It is a series if it has no `parameters`. Those are not among its `variables`, since no ring knows how it depends on
    them; a derivation in a variable must ask for them.
    """

    __slots__ = ()
    kind = "formal"
    place = 10
    stored = ("order", "name", "body")
    variables = ()
    is_grade = False
    is_modular = False
    is_unit = False
    is_product = False
    is_invertible = False
    may_vanish = True
    stays_inside = False
    spelling = Spelling.ONLY_Q

    def _body_key(self) -> Any:
        return repr(self.body.tree)

    @property
    def parameters(self) -> tuple[str, ...]:
        """The free variables in its terms."""
        return tuple(free_variables(self.body.tree))

    @property
    def is_series(self) -> bool:
        return not self.parameters

    @property
    def step(self) -> Exponent:
        return cast(Exponent, self.body.step if self.is_series else self.lacks("the exponents"))

    @property
    def valuation(self) -> Exponent:
        return cast(Exponent, self.body.valuation if self.is_series else self.lacks("the valuation"))

    def series(self, precision: Exponent) -> QSeries:
        series: QSeries = self.body.series(precision)
        if not self.order:
            return series
        return QSeries.from_terms(((e, c * rational(e) ** self.order) for e, c in series.terms()), precision)

    def derivative(self) -> "FormalSum":
        """The atom of q·d/dq of it, where q is the statement's own and the parameters are fixed."""
        return self.replaced(order=self.order + 1)

    def denominator_power(self, p: int) -> None:
        return None

    def written(self, write: Writer) -> Written:
        tree = self.body.tree
        for _ in range(self.order):
            tree = Call("D", (tree,))
        return Written(coefficient=write.unit**self.order, base=tree)
