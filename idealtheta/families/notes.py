"""What a translation used besides the definitions of the functions: laws of summation, and conditions of convergence."""

from dataclasses import dataclass, field
from typing import NamedTuple

from idealtheta.atoms.atom import Atom
from idealtheta.atoms.combination import Combination, Quotient
from idealtheta.atoms.points import QPower
from idealtheta.families.variables import Role
from idealtheta.language.tree import Expr


class Law(NamedTuple):
    """A way to evaluate a sum, a product or a derivative."""

    method: str
    """The entry of a proof's `methods`."""
    subject: str
    """What it evaluates, for the reason of a verdict."""
    argument: str
    """What a proof says that the result follows by."""
    cites: str = ""
    """The theorem that it takes as given."""

    @property
    def verb(self) -> str:
        """The word before its subject in a reason."""
        return {"differentiation": "differentiating", "transformation": "transforming"}.get(self.method, "evaluating")


class NodeValue(NamedTuple):
    """The value of one node, and the laws that gave it."""

    value: Quotient
    laws: tuple[Law, ...]


@dataclass
class Notes:
    """The nodes that were evaluated, and the monomials whose absolute values must be below 1 for them to converge."""

    steps: dict[Expr, NodeValue] = field(default_factory=dict)
    conditions: set[QPower] = field(default_factory=set)
    indeterminates: list[Atom] = field(default_factory=list)
    """The sums and products that no family knows."""
    roles: dict[str, Role] = field(default_factory=dict)
    """Those of the variables in the conditions."""
    radicands: list[Combination] = field(default_factory=list)
    """The factors of the functions whose roots were taken, each starting with the coefficient 1."""

    def laws(self) -> list[Law]:
        """Each once, in the order of use."""
        return list(dict.fromkeys(law for step in self.steps.values() for law in step.laws))

    def include(self, other: "Notes") -> None:
        """Add those of another translation."""
        self.steps |= other.steps
        self.conditions |= other.conditions
        self.indeterminates += other.indeterminates
        self.roles |= other.roles
        self.radicands += other.radicands
