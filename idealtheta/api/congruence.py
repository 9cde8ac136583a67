"""A generating function Σ a(n) qⁿ as the user gives it, and the verdict on a congruence a(mn + t) ≡ 0 (mod u)."""

from __future__ import annotations

from dataclasses import dataclass, replace

from idealtheta.api.verdict import Verdict
from idealtheta.atoms.combination import Quotient
from idealtheta.bounds import whole_number
from idealtheta.errors import IdealThetaError, InvalidInputError
from idealtheta.language import nome_of, read_expression
from idealtheta.language.tree import Call, Expr, Nome, Num, Statement
from idealtheta.proof.decide import decide, translated
from idealtheta.proof.methods.sturm import IndivisibleCoefficient
from idealtheta.ramanujan_kolberg.names import formula_of

__all__ = ["congruence"]


@dataclass(frozen=True)
class GeneratingFunction:
    """Σ a(n) qⁿ, as the user gave it."""

    tree: Expr
    nome: Nome

    @classmethod
    def read(cls, source: object, nome: str | None) -> GeneratingFunction:
        """From a formula or a name."""
        tree = read_expression(formula_of(source) if isinstance(source, str) else source)
        return cls(tree, nome_of(tree, nome=nome))

    @staticmethod
    def progression(m: object, t: object) -> tuple[int, int]:
        """m and t, checked."""
        step, residue = whole_number(m, "m", 1), whole_number(t, "t", 0)
        if residue >= step:
            raise InvalidInputError(f"the progression m*n + t needs t < m, not m = {step} and t = {residue}")
        return step, residue

    def sift(self, m: int, t: int) -> Expr:
        """Σ a(mn + t) qⁿ, as a tree."""
        return Call("sift", (self.tree, Num(m), Num(t)))

    def dissection(self, m: int, t: int) -> Quotient:
        """Σ a(mn + t) qⁿ, in the atoms."""
        return translated(self.sift(m, t), self.nome)

    def decide(self, m: int, t: int, u: int) -> Verdict:
        """The verdict on a(mn + t) ≡ 0 (mod u); u = 0 asks whether all these coefficients vanish."""
        verdict = Verdict.of(decide(Statement((self.sift(m, t), Num(0)), self.nome, u or None)))
        if isinstance(witness := verdict.witness, IndivisibleCoefficient):
            n = witness.exponent
            value = f" = {witness.value}" if witness.is_exact else ""
            return replace(verdict, reason=f"fails at n = {n}: a({m * n + t}){value}, {witness.remark()}")
        return verdict


def congruence(f: object, m: int, t: int, u: int, *, nome: str | None = None) -> Verdict:
    """Decide whether a(mn + t) ≡ 0 (mod u) for all n, where f = Σ a(n) qⁿ is a formula or a name such as "partitions".

    As with `prove`, bad input is a verdict and not an exception.

    >>> congruence("1/f1", 11, 6, 11).verdict
    'proved'
    >>> congruence("overpartitions", 8, 7, 128).reason
    'fails at n = 0: a(7) = 64, which is 64 modulo 128'
    """
    try:
        function = GeneratingFunction.read(f, nome)
        return function.decide(*function.progression(m, t), whole_number(u, "the modulus", 1))
    except IdealThetaError as error:
        return Verdict.failed(error)
