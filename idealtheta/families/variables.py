"""How the free variables of an expression are used, and the substitutions that bring each use into the theta functions."""

from typing import Literal, TypeAlias

from idealtheta.atoms.atom import Atom
from idealtheta.atoms.combination import Combination, Quotient
from idealtheta.errors import UnsupportedError
from idealtheta.families.elementary import Symbol, Wave

Role: TypeAlias = Literal["factor", "additive", "rescaled", "multiplicative"]
"""A bare factor; in the argument of a theta function or of exp; in that of sn, cn or dn; a factor inside a product."""

_SUBSTITUTIONS = {"rescaled": "theta3^2*{}", "multiplicative": "exp(I*{})"}


class Variables:
    """The role of each variable so far. Two roles that no one substitution serves are refused."""

    def __init__(self) -> None:
        self._roles: dict[str, Role] = {}
        self.coordinates: dict[str, Quotient] = {}
        """What each variable stands for that is named by a formula, such as {z*tau}."""
        self.squares: dict[Atom, Quotient] = {}
        """The square of each symbol for a root of τ + r."""

    def __contains__(self, name: str) -> bool:
        return name in self._roles

    def use(self, name: str, role: Role) -> None:
        """Note one more use."""
        roles = {self._roles.get(name, role), role}
        if len(roles) == 2 and "rescaled" in roles:
            raise UnsupportedError(f"{name} stands both inside and outside sn, cn or dn; write sn(theta3^2*{name})")
        if roles == {"additive", "multiplicative"}:
            raise UnsupportedError(f"{name} stands both in a theta function or exp and as a factor inside a product")
        self._roles[name] = max(roles, key=lambda one: one != "factor")

    def define(self, name: str, meaning: Quotient) -> None:
        """Note a coordinate."""
        self.coordinates[name] = meaning
        self.use(name, "additive")

    def role(self, name: str) -> Role:
        """That of one variable so far."""
        return self._roles.get(name, "factor")

    def with_role(self, role: Role) -> list[str]:
        """The variables that have it."""
        return [name for name, own in self._roles.items() if own == role]

    def include(self, other: "Variables", besides: str = "") -> None:
        """Note the uses of the free variables in another expression, but for those of one."""
        for name, role in other._roles.items():
            if name != besides and name not in other.coordinates:
                self.use(name, role)

    def substitutions(self) -> dict[str, str]:
        """What some variables are replaced by, everywhere, as text. That keeps an identity true or false."""
        return {name: _SUBSTITUTIONS[role].format(name) for name, role in self._roles.items() if role in _SUBSTITUTIONS}

    def as_exponential(self, a: Atom) -> Combination | None:
        """The image of an atom under those substitutions, if it has one."""
        replaced = isinstance(a, Symbol) and self._roles.get(a.name) == "multiplicative"
        return Combination.of(Wave.of(name=a.name)) if replaced else None
