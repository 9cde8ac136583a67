"""The value of an expression through its translation into atoms, within the region where that holds."""

from typing import NamedTuple

from flint import acb

from idealtheta.atoms.atom import Atom
from idealtheta.atoms.combination import Combination, Quotient
from idealtheta.atoms.points import QPower
from idealtheta.bounds import cached_under_limits
from idealtheta.errors import UnsupportedError
from idealtheta.evaluation.lambert_series import lambert_interval
from idealtheta.evaluation.places import Evaluating
from idealtheta.families.closed_forms import written_out
from idealtheta.families.elementary import q_power
from idealtheta.families.formal_sums import FormalSum
from idealtheta.families.halves import HalfSum
from idealtheta.families.intervals import any_logarithm
from idealtheta.families.lambert import Lambert
from idealtheta.families.printing import printer
from idealtheta.families.root_atom import Root
from idealtheta.families.sifts import require_whole_powers
from idealtheta.families.translate import Translator
from idealtheta.fields.cyclotomic import to_acb
from idealtheta.language import build
from idealtheta.language.nodes import calls_of
from idealtheta.language.tree import Call, Expr, Nome, Pow, Product, Sum


class ValueInRegion(NamedTuple):
    """A value in the atoms, which holds where each of the `conditions` is below 1 in size."""

    value: Quotient
    conditions: frozenset[QPower]
    multiplicative: tuple[str, ...]
    rescaled: tuple[str, ...]


def _may_have_poles(series: Expr, nome: Nome) -> bool:
    """Whether a series may converge in a smaller disc than the unit disc."""
    value = translation(series, nome).value
    powers = (pair for monomial in value.numerator.terms for pair in monomial)
    return bool(value.factors) or not all(a.is_product or (a.is_modular and e > 0) for a, e in powers)


@cached_under_limits(256)
def translation(node: Expr, nome: Nome) -> ValueInRegion:
    """Raises `UnsupportedError` if there is none."""
    translator = Translator(nome)
    value = translator(written_out(node))
    require_whole_powers(translator.doubtful_sifts)
    if translator.variables.coordinates:
        raise UnsupportedError("an argument is not linear in the variables")
    if isinstance(node, Sum | Product) and any(_may_have_poles(c.args[0], nome) for c in calls_of({"coeff"}, node)):
        raise UnsupportedError("the coefficients of a series with poles may grow too fast")
    roles = (tuple(translator.variables.with_role(role)) for role in ("multiplicative", "rescaled"))
    return ValueInRegion(value, frozenset(translator.notes.conditions), *roles)


def _is_summed_anew(a: Atom) -> bool:
    """Whether the value of an atom would need another sum, or a choice of roots."""
    return isinstance(a, FormalSum | HalfSum | Root)


class InAtoms:
    """A translation at a place. The atoms hold z for a variable exp(iz), and for the argument θ₃²z of sn."""

    def __init__(self, evaluate: Evaluating, node: Expr) -> None:
        place = evaluate.place
        self._translation = found = translation(node, place.nome)
        for name in found.multiplicative:
            place = place.with_value(name, any_logarithm(place(name)) / acb(0, 1))
        for name in found.rescaled:
            place = place.with_value(name, place(name) / evaluate(Pow(Call("theta3", (build.ZERO,)), build.number(2))))
        self._evaluate, self._write = evaluate.at(place), printer(place.nome)

    def converges(self) -> bool:
        """Whether the place is shown to lie in the region of the translation."""
        monomials = (self._write.quotient(q_power(x).quotient) for x in self._translation.conditions)
        return all(abs(self._evaluate(x)) < 1 for x in monomials)

    def _polynomial(self, p: Combination) -> acb:
        total = acb(0)
        for monomial, c in p.terms.items():
            series = {a: e for a, e in monomial if isinstance(a, Lambert)}
            term = to_acb(c) * self._evaluate(self._write.term(monomial.difference(series.items())))
            for a, e in series.items():
                term *= lambert_interval(a, self._evaluate.place.logarithm()) ** e
            total += term
        return total

    def value(self) -> acb:
        """The value, which need not be finite where the atoms have poles that cancel."""
        value = self._translation.value
        if any(map(_is_summed_anew, value.atoms())):
            raise UnsupportedError("no closed form is known")
        result = self._polynomial(value.numerator)
        for factor, e in value.factors.items():
            result /= self._polynomial(factor) ** e
        return result
