"""A coefficient that refutes an equation with hypergeometric series in functions of q."""

from contextlib import suppress
from dataclasses import dataclass
from fractions import Fraction
from itertools import pairwise

from idealtheta.errors import IdealThetaError, UnsupportedError
from idealtheta.families.closed_forms import in_closed_form
from idealtheta.families.elementary import Symbol
from idealtheta.families.hypergeometric.expansions import expanded
from idealtheta.families.hypergeometric.occurrences import occurrences
from idealtheta.families.translate import Translator
from idealtheta.families.trees import as_power
from idealtheta.language import build, to_text
from idealtheta.language.numbers import is_number
from idealtheta.language.tree import Add, Call, Expr, Mul, Nome, Num, Statement, difference
from idealtheta.proof.witness import Coefficient

_SPANS = (8, 32, 104)
_HALF = Num(Fraction(1, 2))
_FIRST_PARAMETER = {"ellipk": _HALF, "ellipe": Num(Fraction(-1, 2))}


@dataclass(frozen=True)
class CoefficientOfPi(Coefficient):
    """The first non-zero term of the series that is left once a power of π is taken out."""

    power: Fraction

    def __str__(self) -> str:
        return f"{super().__str__()}, apart from the factor {to_text(build.power(build.PI, build.number(self.power)))}"

    def record(self) -> dict[str, object]:
        """For JSON."""
        return {**super().record(), "power_of_pi": str(self.power)}


def _without_pi(node: Expr, nome: Nome) -> tuple[Expr, Fraction]:
    """F and k, where the tree is F·πᵏ."""
    if isinstance(node, Call) and node.name in _FIRST_PARAMETER:
        series = Call("hyp2f1", (_FIRST_PARAMETER[node.name], _HALF, build.ONE, *node.args))
        return build.product(_HALF, series), Fraction(1)
    if isinstance(node, Add | Mul):
        terms = node.terms if isinstance(node, Add) else node.factors
        parts, powers = zip(*(_without_pi(term, nome) for term in terms), strict=True)
        if isinstance(node, Mul):
            return build.product(*parts), sum(powers, Fraction(0))
        if len(set(powers)) > 1:
            raise UnsupportedError("the terms hold different powers of pi")
        return build.total(parts), powers[0]
    if power := as_power(node):
        base, k = _without_pi(power[0], nome)
        return build.power(base, build.number(power[1])), k * power[1]
    if occurrences(node):
        return node, Fraction(0)
    monomials = Translator(nome)(node).numerator.terms
    k = Fraction(max((dict(monomial).get(Symbol.of(name="pi"), 0) for monomial in monomials), default=0))
    return build.product(node, build.power(build.PI, build.number(-k))) if k else node, k


def first_difference(statement: Statement) -> tuple[int, Coefficient] | None:
    """The first link whose sides are series in q that differ early, and the term at which they do."""
    if statement.modulus is not None or statement.clauses or is_number(*statement.sides):
        return None
    for place, sides in enumerate(pairwise(in_closed_form(statement).sides), 1):
        with suppress(IdealThetaError):
            tree, k = _without_pi(difference(*sides), statement.nome)
            for span in _SPANS:
                if not (series := expanded(tree, statement.nome, span)).is_zero():
                    term = series.valuation, series.leading_coefficient()
                    return place, CoefficientOfPi(*term, k) if k else Coefficient(*term)
    return None
