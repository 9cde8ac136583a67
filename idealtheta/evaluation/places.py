"""A point at which to evaluate, and what can go wrong there. Everything here stands within `working_precision`."""

from collections.abc import Mapping
from typing import NamedTuple, Protocol

from flint import acb, arb

from idealtheta.errors import InvalidInputError
from idealtheta.language.tree import Expr, Nome


class NotFiniteError(ArithmeticError):
    """The interval of a `node` is unbounded. That may pass at a higher precision."""

    def __init__(self, node: Expr) -> None:
        super().__init__()
        self.node = node


class NumericPoint(NamedTuple):
    """Intervals for q, for its logarithm, which settles τ and the roots of q, and for the variables."""

    nome: Nome
    q: acb | None
    log_q: acb | None
    variables: Mapping[str, acb]

    @property
    def log_per_tau(self) -> acb:
        """πi or 2πi."""
        return acb(0, arb.pi() * (1 if self.nome == "theta" else 2))

    def __call__(self, name: str) -> acb:
        """The value of q, τ or a variable."""
        if name not in ("q", "tau"):
            if name not in self.variables:
                raise InvalidInputError(f"{name} has no value; give one, as in --at {name}=1/2")
            return self.variables[name]
        return self.logarithm() / self.log_per_tau if name == "tau" or self.q is None else self.q

    def logarithm(self) -> acb:
        """That of q."""
        if self.q is None:
            raise InvalidInputError("the expression depends on tau or q; give one of them, as in --at tau=I")
        if self.log_q is None:
            raise InvalidInputError("q = 0 is no point of the upper half plane, and the expression needs tau there")
        return self.log_q

    def at_logarithm(self, log_q: acb) -> "NumericPoint":
        """The place with another q."""
        return self._replace(q=log_q.exp(), log_q=log_q)

    def with_value(self, name: str, value: acb) -> "NumericPoint":
        """The place with another τ, or another value of a variable."""
        if name == "tau":
            return self.at_logarithm(value * self.log_per_tau)
        return self._replace(variables={**self.variables, name: value})

    def moved(self, name: str, step: acb) -> "NumericPoint":
        """The place a small step further in q, τ or a variable. The logarithm of q moves continuously."""
        if name != "q":
            return self.with_value(name, self(name) + step)
        q = self("q")
        if self.log_q is None:
            return self._replace(q=q + step)
        return self._replace(q=q + step, log_q=self.log_q + (step / q).log1p() if abs(step) < abs(q) else acb("nan"))


class Evaluating(Protocol):
    """What the modules for sums and derivatives need of the evaluator."""

    place: NumericPoint
    needs_analytic: bool

    def __call__(self, node: Expr) -> acb:
        """A bounded interval, or else `NotFiniteError`."""

    def at(self, place: NumericPoint, *, needs_analytic: bool = False) -> "Evaluating":
        """The evaluator for another place."""

    def logarithm(self, node: Expr) -> acb:
        """The logarithm through which the powers of a node are taken."""
