"""Writing a polynomial in other atoms, to which another method applies."""

from dataclasses import dataclass
from typing import Literal

from idealtheta.atoms.combination import Combination
from idealtheta.proof.lemmas import Lemma
from idealtheta.proof.reasons import CANCELLATION, Method

_REWRITTEN = {
    "weierstrass": "wp in theta functions",
    "products": "the products",
    "free products": "the products in variables",
}


@dataclass(eq=False)
class Rewritten:
    """The polynomial with ℘ written in theta functions, or with its products in canonical form, is zero."""

    polynomial: Combination
    rule: Literal["weierstrass", "products", "free products"]
    result: Lemma | None

    @property
    def method(self) -> Method:
        """Rewriting, which decides only if nothing is left."""
        if self.result is None:
            return CANCELLATION
        return Method("rewriting", "rewriting", _REWRITTEN[self.rule], reduces=True)

    def premises(self) -> list[Lemma | None]:
        """The lemma on the rewritten polynomial."""
        return [self.result]
