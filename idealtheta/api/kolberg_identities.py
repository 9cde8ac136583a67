"""The answer of `kolberg`, and the ways to write it."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any, Literal

from idealtheta.api.results import StatementResult
from idealtheta.api.verdict import Verdict
from idealtheta.atoms.combination import Combination
from idealtheta.atoms.expansion import expand, lowest_exponent
from idealtheta.errors import InvalidInputError, UnsupportedError
from idealtheta.families.printing import printer, product
from idealtheta.fields.cyclotomic import Number
from idealtheta.language import latex_escape, read_statement, to_latex, to_sympy, to_text
from idealtheta.language.build import total
from idealtheta.language.tree import Expr, Mul, Nome, Num, Statement, Sym
from idealtheta.proof.decide import prove
from idealtheta.ramanujan_kolberg.search import WitnessIdentity


@dataclass(frozen=True)
class LeftSide:
    """The product of the dissections as it is printed, which is power_of_q·polynomial."""

    tree: Expr
    nome: Nome
    power_of_q: Combination
    polynomial: Combination

    def sum_of_products(self, p: Combination) -> Expr:
        """A polynomial, by rising powers of q."""
        terms = sorted(p.sorted_terms(), key=lambda term: lowest_exponent(term[0]))
        return total(printer(self.nome).term(*term) for term in terms)

    def statement(self, witness: WitnessIdentity | None) -> Statement:
        """The identity that a witness gives; without one, that the left side is zero."""
        if witness is None:
            return Statement((self.tree, Num(0)), self.nome)
        right = witness.membership.expanded().scaled(1, witness.cofactor, -1) * self.power_of_q
        return Statement((self.tree, self.sum_of_products(right)), self.nome)

    def cofactor(self, witness: WitnessIdentity) -> Expr:
        """That of a witness, for the left side as it is printed."""
        return self.sum_of_products(Combination({witness.cofactor: 1}) * self.power_of_q**-1)


def _polynomial_in(t: Expr, row: Sequence[Number]) -> Expr:
    return total(product(c, [(t, k)]) for k, c in reversed(list(enumerate(row))) if c)


@dataclass(frozen=True)
class KolbergIdentity(StatementResult):
    """The answer of `kolberg`. It is true only if an identity was found, and then `proof` is the verdict of `prove` on it.

    `status` is "found", "none" (none of the kind that `reason` names exists) or "gave up", and `reason` says more.

    >>> from idealtheta import kolberg
    >>> found = kolberg("1/f1", 5, 4)
    >>> found.status, found.identity
    ('found', 'sift(1/f1, 5, 4) = 5*f5^5/f1^6')
    """

    status: Literal["found", "none", "gave up"]
    reason: str
    level: int | None
    orbit: tuple[int, ...]
    residues: tuple[int, ...]
    """The residues whose dissections are multiplied on the left: the orbit, or t alone."""
    identity: str | None = None
    proof: Verdict | None = field(default=None, repr=False, compare=False)
    _left: LeftSide | None = field(default=None, repr=False, compare=False)
    _witness: WitnessIdentity | None = field(default=None, repr=False, compare=False)
    _math_style = r"\displaystyle "

    def __bool__(self) -> bool:
        return self.status == "found"

    def __str__(self) -> str:
        return self.identity or self.reason

    def _statement_(self) -> str:
        if self.identity is None:
            raise InvalidInputError(f"there is no identity ({self})")
        return self.identity

    def to_sympy(self) -> Any:
        """The identity as a SymPy equation."""
        return to_sympy(read_statement(self))

    @property
    def cofactor(self) -> str | None:
        """The product that makes the left side a modular function with a pole at ∞ only."""
        return to_text(self._left.cofactor(self._witness)) if self._left and self._witness else None

    @cached_property
    def pole_order(self) -> int | None:
        """The order of that pole."""
        if not (self._left and self._witness):
            return None
        return -int(expand(self._left.polynomial.scaled(1, self._witness.cofactor), 1).valuation)

    def _witness_parts(self) -> tuple[list[tuple[Sym, Expr]], Statement]:
        if self._left is None:
            raise InvalidInputError(f"there is no identity ({self})")
        left = self._left
        if self._witness is None:
            return [], left.statement(None)
        membership, t = self._witness.membership, Sym("T")
        names = [(t, left.sum_of_products(membership.t))] if max(map(len, membership.coefficients)) > 1 else []
        summands = [_polynomial_in(t, membership.coefficients[0])] if any(membership.coefficients[0]) else []
        for i, (z, row) in enumerate(zip(membership.basis, membership.coefficients, strict=True)):
            if i and any(row):
                names.append((Sym(f"Z{i}"), left.sum_of_products(z)))
                summands.append(Mul((names[-1][0], _polynomial_in(t, row))))
        return names, Statement((Mul((left.cofactor(self._witness), left.tree)), total(summands)), left.nome)

    def witness(self, format: str = "text") -> str:
        """The identity in Radu's form, cofactor·(left side) = Σ c_i(T)·Z_i, below the definitions of T and the Z_i."""
        if format not in ("text", "latex"):
            raise InvalidInputError(f'the format must be "text" or "latex", not {format!r}')
        names, statement = self._witness_parts()
        text = "\n".join([*(f"let {name.name} = {to_text(value)}" for name, value in names), to_text(statement)])
        if not (verdict := prove(text, nome=statement.nome)):
            raise UnsupportedError(f"the identity is not proved in this form: {verdict.reason}")
        if format == "text":
            return text
        lines = [*(Statement(pair, statement.nome) for pair in names), statement]
        return "\n".join(rf"\[ {to_latex(line)} \]" for line in lines)

    def latex(self) -> str:
        """The identity for math mode, or else the reason that there is none."""
        return to_latex(self._left.statement(self._witness)) if self._left else rf"\text{{{latex_escape(str(self))}}}"
