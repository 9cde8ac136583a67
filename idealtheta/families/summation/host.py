"""What a sum asks of the translator, and what its evaluation has used."""

from dataclasses import dataclass, field

from idealtheta.atoms.combination import Combination, Quotient
from idealtheta.atoms.points import QPower
from idealtheta.families.argument_trees import ArgumentTranslator
from idealtheta.families.notes import Law
from idealtheta.families.summation.terms import UnknownSumError, require_terms
from idealtheta.families.value import Value
from idealtheta.fields.cyclotomic import Number
from idealtheta.language.tree import Expr


class Host:
    """The translator of the statement in which a sum stands. It knows the parts of a general term that hold no index."""

    def __init__(self, translator: ArgumentTranslator) -> None:
        self._translator = translator
        self.point, self.exponent = translator.point, translator.exponent

    def value(self, node: Expr) -> Value:
        """An expression."""
        return Value(self._translator.value(node))

    def reciprocal(self, value: Value) -> Value:
        """1 over a value, with a note that it must not be zero."""
        if not self.settled(value).quotient.numerator:
            raise UnknownSumError
        return Value(self._translator.taken(value**-1))

    def monomials(self, value: Value) -> list[tuple[Number, QPower]]:
        """A value as a sum of multiples of monomials in q and the variables, which become multiplicative."""
        if value.quotient.factors:
            raise UnknownSumError
        terms = value.quotient.numerator.terms.items()
        return [(c, self._translator.arguments.q_power(Quotient(Combination({m: 1})))) for m, c in terms]

    def settled(self, value: Value) -> Value:
        """A value with exp(ix) for each multiplicative variable x."""
        return Value(value.quotient.substituted(self._translator.variables.as_exponential))


@dataclass
class SumWork:
    """What the evaluation of one sum or product has used so far."""

    host: Host
    laws: dict[Law, None] = field(default_factory=dict)
    conditions: set[QPower] = field(default_factory=set)
    pieces: int = 0

    def use(self, law: Law) -> None:
        """Note a law."""
        self.laws[law] = None

    def require_small(self, x: QPower) -> None:
        """Demand |x| < 1: of a power of q at once, and else as a condition on the variables."""
        if not all(name.isidentifier() for name, _ in x.form):
            raise UnknownSumError  # coordinates such as z*tau cannot be chosen freely
        if x.form:
            self.conditions.add(x._replace(turn=0))
        elif x.exponent <= 0:
            raise UnknownSumError

    def spend(self, pieces: int) -> None:
        """Count pieces of the general term against the limit."""
        self.pieces += pieces
        require_terms(self.pieces)
