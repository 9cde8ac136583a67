"""Reading several functions of τ that share one nome."""

from collections.abc import Mapping
from typing import NamedTuple

from idealtheta.atoms.combination import Quotient
from idealtheta.curves.curve_ideals import is_constant
from idealtheta.curves.dependence import Coordinates
from idealtheta.errors import IdealThetaError, InvalidInputError
from idealtheta.families.trees import unit_of
from idealtheta.language import nome_of, read_expression, to_text
from idealtheta.modular.curve import ModularCurve
from idealtheta.modular.homogeneous import holomorphic_quotient, modular_function
from idealtheta.proof.decide import translated

_LONGEST_QUOTE = 60
_IN_NUMBERS = {"I", "pi", "exp", "sqrt", "zeta"}


class GivenFunction(NamedTuple):
    """A function as the user wrote it, and in the atoms, whose τ is the user's divided by `unit`."""

    text: str
    value: Quotient
    unit: int

    @property
    def quoted(self) -> str:
        """The text, cut short for a message."""
        return self.text if len(self.text) <= _LONGEST_QUOTE else self.text[:_LONGEST_QUOTE] + "..."

    def modular(self) -> Quotient:
        """The function, which must be modular of weight 0."""
        return modular_function(self.value, self.quoted)

    def non_constant(self) -> Quotient:
        """The function, which must be modular of weight 0 and not constant."""
        form = self.modular()
        if form.numerator:
            curve = ModularCurve([form])
            if not is_constant(Coordinates(curve, curve.functions([[0]])), 0):
                return form
        raise InvalidInputError(f"{self.quoted} is constant")


def read_functions(sources: list[object], nome: str | None) -> list[GivenFunction]:
    """Text or SymPy expressions as functions of τ."""
    trees = [read_expression(source) for source in sources]
    settled = nome_of(*trees, nome=nome)
    found = []
    for tree in trees:
        given = GivenFunction(to_text(tree), translated(tree, settled), unit_of(settled))
        try:
            found.append(given._replace(value=holomorphic_quotient(given.value)))
        except IdealThetaError as error:
            raise type(error)(f"{given.quoted}: {error}") from None
    return found


def named(mapping: Mapping[object, object]) -> dict[str, object]:
    """A user's table of functions, with text for its keys."""
    if not isinstance(mapping, Mapping) or not mapping:
        raise InvalidInputError('give one or more functions with their names, as in {"x": "j(tau)", "y": "j(2*tau)"}')
    table = {str(name): source for name, source in mapping.items()}
    if clashes := sorted(table.keys() & _IN_NUMBERS):
        raise InvalidInputError(f"{clashes[0]} cannot name a function: it may be needed for a coefficient")
    return table
