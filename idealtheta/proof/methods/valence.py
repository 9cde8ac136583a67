"""The valence formula, applied to one modular part of a polynomial."""

from __future__ import annotations

from dataclasses import dataclass
from typing import TYPE_CHECKING

from idealtheta.atoms.combination import ONE, Combination
from idealtheta.atoms.transformation import depth_lowered
from idealtheta.modular.eta_quotients import EtaPart
from idealtheta.proof.division import PartDivision
from idealtheta.proof.lemmas import Lemma, NotZeroError, Prove
from idealtheta.proof.reasons import Method

if TYPE_CHECKING:
    from idealtheta.modular.valence import Part


@dataclass(eq=False)
class ByValence:
    """A modular form that vanishes past its valence bound. `lowered` shows that E2 drops out of it."""

    part: Part | EtaPart
    lowered: Lemma | None = None

    @property
    def polynomial(self) -> Combination:
        """The form."""
        return self.part.polynomial

    @property
    def method(self) -> Method:
        """The valence formula, with the group and the bound."""
        part = self.part
        group = f"Gamma0({part.level})" if isinstance(part, EtaPart) else part.group
        return Method("valence", "by the valence formula on", f"{group} (bound {part.bound})", "monomials")

    def premises(self) -> list[Lemma | None]:
        """The lemma on the derivative in E2."""
        return [self.lowered]


def by_valence(part: Part | EtaPart, prove: Prove) -> ByValence | None:
    """A proof that the part is zero, or None if it is not."""
    if not part.vanishes_to_its_bound():
        return None
    if isinstance(part, EtaPart):
        return ByValence(part)
    try:
        return ByValence(part, prove(depth_lowered(part.polynomial)))
    except NotZeroError:
        return None


def monomial_division(part: Part | EtaPart) -> PartDivision:
    """Division by the echelon basis of the relations among the part's own monomials."""
    from idealtheta.modular.kernel import echelon_basis
    from idealtheta.modular.valence import general

    p = part.polynomial
    multiples = [
        (Combination({ONE: p.terms[monomial]}), relation)
        for leading, relation in echelon_basis(general(part))
        for monomial in leading.terms
    ]
    return PartDivision(multiples, p - Combination.sum(cofactor * relation for cofactor, relation in multiples))
