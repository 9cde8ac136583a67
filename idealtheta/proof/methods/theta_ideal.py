"""Reduction in the theta ring, for functions of one variable and one period."""

from __future__ import annotations

from dataclasses import dataclass
from typing import TYPE_CHECKING

from idealtheta.atoms.combination import Combination
from idealtheta.proof.lemmas import Lemma, NotZeroError
from idealtheta.proof.reasons import NORMAL_FORM, Method

if TYPE_CHECKING:
    from idealtheta.theta.classes import Setting


@dataclass(eq=False)
class InThetaIdeal:
    """The normal form in the theta ring is zero."""

    polynomial: Combination
    setting: Setting

    @property
    def method(self) -> Method:
        """The theta ideal."""
        return Method("theta ideal", NORMAL_FORM, "the theta ideal", "theta", in_ring=True)

    def premises(self) -> list[Lemma]:
        """None: the generators of the theta ideal are classical."""
        return []


def in_theta_ideal(p: Combination, setting: Setting) -> InThetaIdeal:
    """A proof that p is zero; raises `NotZeroError` with its normal form otherwise."""
    if remainders := setting.remainders(p):
        raise NotZeroError(lambda: Combination.sum(setting.in_atoms(r, grade) for grade, r in remainders.items()))
    return InThetaIdeal(p, setting)
